#include "hw/ppu/backgrounds.h"

#include <string.h>

#include "hw/ppu/kernels.h"

enum {
  TILE_BLOCK_SIZE = 0x4000,
  MAP_BLOCK_SIZE = 0x800,
  SECOND_FRAME_OFFSET = 0xA000,
  AFFINE_MIN_SIZE = 128,
  SMALL_BITMAP_MODE = 5,
  SMALL_BITMAP_WIDTH = 160,
  SMALL_BITMAP_HEIGHT = 128,
};

static const uint8_t kinds_by_mode[DISPCNT_MODE + 1][BG_COUNT] = {
    {BG_TEXT, BG_TEXT, BG_TEXT, BG_TEXT},           {BG_TEXT, BG_TEXT, BG_AFFINE, BG_NONE},
    {BG_NONE, BG_NONE, BG_AFFINE, BG_AFFINE},       {BG_NONE, BG_NONE, BG_DIRECT_BITMAP, BG_NONE},
    {BG_NONE, BG_NONE, BG_INDEXED_BITMAP, BG_NONE}, {BG_NONE, BG_NONE, BG_DIRECT_BITMAP, BG_NONE},
};

static void decode_tiled(Background *bg, uint16_t control) {
  unsigned size = bit_field(control, 14, 2);
  bg->tiles = bit_field(control, 2, 2) * TILE_BLOCK_SIZE;
  bg->map = bit_field(control, 8, 5) * MAP_BLOCK_SIZE;
  if (bg->kind == BG_TEXT) {
    bg->width = STRIP_WIDTH << (size & 1);
    bg->height = STRIP_WIDTH << (size >> 1);
    bg->has_256_colors = control & BGCNT_256_COLORS;
  } else {
    bg->width = bg->height = AFFINE_MIN_SIZE << size;
    bg->wraps = control & BGCNT_WRAP;
  }
}

static void decode_bitmap(Background *bg, uint16_t dispcnt) {
  unsigned mode = dispcnt & DISPCNT_MODE;
  bg->tiles = mode != FIRST_BITMAP_MODE && dispcnt & DISPCNT_SECOND_FRAME ? SECOND_FRAME_OFFSET : 0;
  bg->width = mode == SMALL_BITMAP_MODE ? SMALL_BITMAP_WIDTH : SCREEN_WIDTH;
  bg->height = mode == SMALL_BITMAP_MODE ? SMALL_BITMAP_HEIGHT : SCREEN_HEIGHT;
  if (bg->kind == BG_DIRECT_BITMAP) bg->tag |= TAG_DIRECT;
}

Background background_decode(const Lcd *lcd, unsigned index) {
  uint16_t control = lcd->bgcnt[index];
  uint16_t mosaic = control & BGCNT_MOSAIC ? lcd->mosaic : 0;
  Background bg = {
      .kind = kinds_by_mode[lcd->dispcnt & DISPCNT_MODE][index],
      .index = index,
      .tag = bit_field(control, 0, 2) << TAG_PRIORITY_SHIFT,
      .mosaic_width = bit_field(mosaic, 0, 4) + 1,
      .mosaic_height = bit_field(mosaic, 4, 4) + 1,
  };
  bg.is_enabled = bg.kind != BG_NONE && lcd->dispcnt & DISPCNT_BG0 << index;
  if (bg.kind == BG_TEXT || bg.kind == BG_AFFINE)
    decode_tiled(&bg, control);
  else
    decode_bitmap(&bg, lcd->dispcnt);
  return bg;
}

void text_layer_reset(TextLayer *layer) {
  memset(layer->strips, 0, sizeof layer->strips);
  layer->pages = 0;
}

void text_layer_select(TextLayer *layer, const Background *bg) {
  const Background *old = &layer->source;
  if (old->map != bg->map || old->tiles != bg->tiles || old->width != bg->width ||
      old->has_256_colors != bg->has_256_colors)
    text_layer_reset(layer);
  layer->source = *bg;
}

void text_layer_tiles_changed(TextLayer *layer, uint64_t pages) {
  if (!(layer->pages & pages)) return;
  uint64_t still_used = 0;
  for (unsigned i = 0; i < TEXT_MAX_STRIPS; i++) {
    TileStrip *strip = &layer->strips[i];
    if (strip->pages & pages) *strip = (TileStrip){0};
    still_used |= strip->pages;
  }
  layer->pages = still_used;
}

void text_layer_unpack(TextLayer *layer, TileStrip *strip, const Kernels *kernels, const uint8_t *vram, Epoch now) {
  const Background *bg = &layer->source;
  size_t index = strip - layer->strips, stride = text_layer_stride(bg);
  size_t screen = index / STRIPS_PER_SCREEN, screens_across = bg->width / STRIP_WIDTH;
  size_t x = screen % screens_across * STRIP_WIDTH;
  size_t y = screen / screens_across * STRIP_WIDTH + index % STRIPS_PER_SCREEN * TILE_SIZE;
  uint8_t *out = layer->pixels + y * stride + x;
  kernels->unpack_strip(bg, vram, vram + bg->map + index * STRIP_MAP_BYTES, strip, out, stride);
  if (x == 0)
    for (size_t row = 0; row < TILE_SIZE; row++)
      memcpy(out + row * stride + bg->width, out + row * stride, WIDEST_VECTOR);
  strip->unpacked_at = now;
  layer->pages |= strip->pages;
}
