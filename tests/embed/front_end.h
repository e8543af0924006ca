/* The least of a libretro front end, for the core that a test is linked with. */
#pragma once

#include "gbaot/gbaot.h"

#include <libretro.h>

enum { FRONT_END_AREAS = 16, FRONT_END_SAMPLES = 1024 };

typedef struct {
  unsigned buttons; /* a bit for each RETRO_DEVICE_ID_JOYPAD_ */
  unsigned messages;
  uint16_t pixels[GBAOT_WIDTH * GBAOT_HEIGHT]; /* turned back into the console's format */
  int16_t samples[2 * FRONT_END_SAMPLES];
  size_t sample_count;
  struct retro_memory_descriptor areas[FRONT_END_AREAS];
  unsigned area_count;
} FrontEnd;

/* cmocka fixtures, whose state is the FrontEnd. The core starts without content. */
int front_end_start(void **state);
int front_end_stop(void **state);

void front_end_run(FrontEnd *front, unsigned buttons, unsigned frames);

/* Where an address of the console lies, by the core's memory map. */
uint8_t *front_end_memory(const FrontEnd *front, uint32_t address);
