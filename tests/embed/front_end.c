#include "tests/embed/front_end.h"

#include <string.h>

/* libretro's callbacks carry no context. */
static FrontEnd front_end;

static bool environment(unsigned command, void *data) {
  const struct retro_memory_map *map = data;
  switch (command) {
  case RETRO_ENVIRONMENT_SET_PIXEL_FORMAT: return *(enum retro_pixel_format *)data == RETRO_PIXEL_FORMAT_RGB565;
  case RETRO_ENVIRONMENT_SET_MESSAGE: front_end.messages++; return true;
  case RETRO_ENVIRONMENT_GET_VARIABLE: ((struct retro_variable *)data)->value = "fixed"; return true;
  case RETRO_ENVIRONMENT_SET_MEMORY_MAPS:
    for (; front_end.area_count < map->num_descriptors && front_end.area_count < FRONT_END_AREAS;
         front_end.area_count++)
      front_end.areas[front_end.area_count] = map->descriptors[front_end.area_count];
    return true;
  default: return false;
  }
}

static void show(const void *data, unsigned width, unsigned height, size_t pitch) {
  for (unsigned y = 0; y < height; y++) {
    for (unsigned x = 0; x < width; x++) {
      uint16_t pixel = ((const uint16_t *)data)[y * pitch / 2 + x];
      front_end.pixels[y * GBAOT_WIDTH + x] = (uint16_t)(pixel >> 11 | (pixel >> 6 & 31) << 5 | (pixel & 31) << 10);
    }
  }
}

/* It takes only a part at a time, as a front end may. */
static size_t sound(const int16_t *samples, size_t count) {
  size_t taken = count < 200 ? count : 200;
  if (front_end.sample_count + taken > FRONT_END_SAMPLES) return 0;
  memcpy(front_end.samples + 2 * front_end.sample_count, samples, 2 * taken * sizeof *samples);
  front_end.sample_count += taken;
  return taken;
}

static void poll_input(void) {}

static int16_t input(unsigned port, unsigned device, unsigned index, unsigned id) {
  (void)index;
  return (int16_t)(port == 0 && device == RETRO_DEVICE_JOYPAD && front_end.buttons >> id & 1);
}

int front_end_start(void **state) {
  *state = memset(&front_end, 0, sizeof front_end);
  retro_set_environment(environment);
  retro_set_video_refresh(show);
  retro_set_audio_sample_batch(sound);
  retro_set_input_poll(poll_input);
  retro_set_input_state(input);
  retro_init();
  return retro_load_game(NULL) ? 0 : -1;
}

int front_end_stop(void **state) {
  (void)state;
  retro_unload_game();
  retro_deinit();
  return 0;
}

void front_end_run(FrontEnd *front, unsigned buttons, unsigned frames) {
  front->buttons = buttons;
  for (unsigned i = 0; i < frames; i++) {
    front->sample_count = 0;
    retro_run();
  }
}

uint8_t *front_end_memory(const FrontEnd *front, uint32_t address) {
  for (const struct retro_memory_descriptor *area = front->areas; area < front->areas + front->area_count; area++)
    if (address - area->start < area->len) return (uint8_t *)area->ptr + (address - area->start);
  return NULL;
}
