#include "tests/ppu/scene.h"
#include "tests/support/random.h"

#include <string.h>

enum { ANY = 0x10000, SPRITES = 128, ONE = 0x100 };

uint32_t scene_random(Scene *scene, uint32_t limit) { return random_below(&scene->seed, limit); }

static bool one_in(Scene *scene, uint32_t odds) { return scene_random(scene, odds) == 0; }

/* These bits, at random, once in `odds` times. */
static uint16_t rarely(Scene *scene, uint32_t odds, uint16_t bits) {
  return one_in(scene, odds) ? scene_random(scene, ANY) & bits : 0;
}

static int32_t around_zero(Scene *scene, int32_t reach) { return (int32_t)scene_random(scene, 2 * reach + 1) - reach; }

static void put(Scene *scene, size_t offset, uint16_t value) { memcpy(scene->video + offset, &value, sizeof value); }

static void fill_vram(Scene *scene, size_t offset, size_t size) {
  uint32_t style = scene_random(scene, 5);
  uint16_t repeated = scene_random(scene, ANY);
  for (size_t at = offset; at < offset + size; at += 2) {
    uint16_t noise = scene_random(scene, ANY);
    const uint16_t styles[] = {0, noise, noise | 0x1111, one_in(scene, 3) ? noise : 0, repeated};
    put(scene, at, styles[style]);
  }
}

static void make_matrix(Scene *scene, int16_t p[4]) {
  uint32_t style = scene_random(scene, 9);
  for (int i = 0; i < 4; i++) {
    bool diagonal = i % 3 == 0;
    int32_t mild = around_zero(scene, 2 * ONE), wild = around_zero(scene, INT16_MAX);
    const int32_t styles[] = {diagonal * ONE, diagonal * ONE, diagonal * mild, diagonal * mild, mild, mild,
                              mild / 2,       wild,           !diagonal * mild};
    p[i] = (int16_t)styles[style];
  }
}

static void make_sprite_matrix(Scene *scene, size_t index) {
  int16_t p[4];
  make_matrix(scene, p);
  for (size_t i = 0; i < 4; i++) put(scene, VIDEO_OAM + index * 32 + i * 8 + 6, p[i]);
}

static void make_sprite(Scene *scene, size_t index, bool shown) {
  size_t at = VIDEO_OAM + index * 8;
  uint16_t first = scene_random(scene, ANY) & 0xE0FF;
  first |= rarely(scene, 3, 0x1C00);
  first |= rarely(scene, 2, 0x0300);
  put(scene, at, shown ? first : 0x0200);
  put(scene, at + 2, scene_random(scene, ANY) & (one_in(scene, 2) ? 0xFFFF : 0xFEFF));
  put(scene, at + 4, scene_random(scene, ANY));
}

static void make_dispcnt(Scene *scene) {
  static const uint16_t modes[] = {0, 0, 0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 6};
  uint16_t dispcnt = modes[scene_random(scene, COUNT_OF(modes))];
  dispcnt |= scene_random(scene, ANY) & 0x1F70;
  dispcnt |= one_in(scene, 4) ? 0 : DISPCNT_OBJ | 0x0400;
  dispcnt |= rarely(scene, 3, DISPCNT_WINDOWS);
  scene->lcd.dispcnt = dispcnt | rarely(scene, 20, DISPCNT_FORCED_BLANK);
  scene->lcd.green_swap = rarely(scene, 20, 1);
}

static void make_controls(Scene *scene) {
  uint16_t *control = &scene->lcd.bgcnt[scene_random(scene, BG_COUNT)];
  *control ^= one_in(scene, 2) ? scene_random(scene, ANY) : 1 << scene_random(scene, 16);
  scene->lcd.mosaic = rarely(scene, 4, 0xFFFF);
}

static void make_scroll(Scene *scene) {
  unsigned bg = scene_random(scene, BG_COUNT);
  *(one_in(scene, 2) ? &scene->lcd.scroll[bg].x : &scene->lcd.scroll[bg].y) = scene_random(scene, 512);
}

static void make_transform(Scene *scene) {
  unsigned i = scene_random(scene, AFFINE_BG_COUNT);
  int16_t p[4];
  make_matrix(scene, p);
  scene->lcd.affine[i] = (LcdAffine){.pa = p[0], .pb = p[1], .pc = p[2], .pd = p[3]};
  int32_t reach = one_in(scene, 2) ? 0 : ONE << scene_random(scene, 10);
  scene->latches.origin[i].x = around_zero(scene, reach);
  scene->latches.origin[i].y = around_zero(scene, reach);
}

static void make_window_edges(Scene *scene) {
  WindowRange *range = &scene->lcd.winh[scene_random(scene, WINDOW_COUNT)];
  range->start = scene_random(scene, 256);
  range->end = scene_random(scene, 256);
  scene->latches.open_windows = (DISPCNT_WIN0 | DISPCNT_WIN1) ^ rarely(scene, 2, DISPCNT_WIN0 | DISPCNT_WIN1);
}

static void make_mixing(Scene *scene) {
  Lcd *lcd = &scene->lcd;
  uint8_t *controls[] = {&lcd->winin[0], &lcd->winin[1], &lcd->winout, &lcd->winobj};
  for (size_t i = 0; i < COUNT_OF(controls); i++) *controls[i] = scene_random(scene, 0x40);
  lcd->bldcnt = rarely(scene, 1 + one_in(scene, 2), 0x3FFF);
  lcd->bldalpha = one_in(scene, 6) ? 16 : scene_random(scene, ANY) & 0x1F1F;
  lcd->bldy = one_in(scene, 6) ? 0 : scene_random(scene, 20);
}

static void change_color(Scene *scene) {
  size_t index = scene_random(scene, PALETTE_SIZE / 2);
  put(scene, VIDEO_PALETTE + 2 * index, scene_random(scene, ANY));
}

static void change_sprite(Scene *scene) {
  size_t index = scene_random(scene, SPRITES);
  make_sprite(scene, index, !one_in(scene, 3));
}

static void change_matrix(Scene *scene) { make_sprite_matrix(scene, scene_random(scene, SPRITES / 4)); }

static void change_vram(Scene *scene) {
  size_t size = (size_t)2 << scene_random(scene, 11);
  fill_vram(scene, scene_random(scene, VRAM_SIZE / size) * size, size);
}

static void change_map(Scene *scene) {
  size_t map = bit_field(scene->lcd.bgcnt[scene_random(scene, BG_COUNT)], 8, 5) * (size_t)0x800;
  fill_vram(scene, map + (size_t)16 * scene_random(scene, 256), 16);
}

static void (*const register_makers[])(Scene *) = {make_dispcnt,   make_controls,     make_scroll,
                                                   make_transform, make_window_edges, make_mixing};
static void (*const memory_changers[])(Scene *) = {change_color, change_sprite, change_sprite, change_matrix,
                                                   change_vram,  change_vram,   change_map};

void scene_generate(Scene *scene, uint64_t seed) {
  *scene = (Scene){.seed = seed * 0x9E3779B97F4A7C15};
  size_t run = (size_t)32 << scene_random(scene, 8);
  for (size_t offset = 0; offset < VRAM_SIZE; offset += run) fill_vram(scene, offset, run);
  for (size_t offset = 0; offset < PALETTE_SIZE; offset += 2)
    put(scene, VIDEO_PALETTE + offset, scene_random(scene, ANY));
  uint32_t crowding = 1 + scene_random(scene, 6);
  for (size_t i = 0; i < SPRITES; i++) make_sprite(scene, i, one_in(scene, crowding));
  for (size_t i = 0; i < SPRITES / 4; i++) make_sprite_matrix(scene, i);
  for (size_t i = 0; i < 12 * COUNT_OF(register_makers); i++) register_makers[i % COUNT_OF(register_makers)](scene);
}

void scene_mutate(Scene *scene) {
  if (one_in(scene, 3))
    register_makers[scene_random(scene, COUNT_OF(register_makers))](scene);
  else
    memory_changers[scene_random(scene, COUNT_OF(memory_changers))](scene);
}
