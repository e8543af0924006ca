/* The four backgrounds: what their registers mean, and text maps kept unpacked so that a line of one is a plain row. */
#pragma once

#include "hw/ppu/pixels.h"

typedef struct Kernels Kernels;

/* Numbers the batches of lines, so that "changed since" is a comparison. */
typedef uint64_t Epoch;

typedef enum { BG_NONE, BG_TEXT, BG_AFFINE, BG_INDEXED_BITMAP, BG_DIRECT_BITMAP } BackgroundKind;

/* BGxCNT, decoded for the present mode. It has no padding, so that it can be compared as bytes. */
typedef struct {
  uint32_t map, tiles; /* offsets in VRAM; a bitmap is at `tiles` */
  uint16_t width, height;
  uint8_t kind;
  uint8_t index;
  uint8_t tag;
  bool has_256_colors;
  uint8_t mosaic_width, mosaic_height;
  bool wraps;
  bool is_enabled;
} Background;

/* Where a line starts in a transformed layer, and the step from pixel to pixel, with 8 bits of fraction. */
typedef struct {
  Point start, step;
} Ray;

enum {
  STRIP_TILES = 32,
  STRIP_WIDTH = STRIP_TILES * TILE_SIZE,
  STRIP_MAP_BYTES = 2 * STRIP_TILES,
  STRIPS_PER_SCREEN = 32,
  TEXT_MAX_SIZE = 512,
  TEXT_MAX_STRIPS = 4 * STRIPS_PER_SCREEN,
};

/* One row of a 32x32 screen of a text map. */
typedef struct {
  Epoch unpacked_at;  /* 0 if it is out of date */
  uint64_t pages;     /* a bit for each page of VRAM that its tiles are in */
  uint8_t drawn_rows; /* a bit for each row of pixels that has an opaque one */
  uint8_t solid_rows; /* and for each that has no other */
} TileStrip;

typedef struct {
  Background source; /* what the strips were unpacked for */
  uint64_t pages;    /* at least those of all its strips */
  TileStrip strips[TEXT_MAX_STRIPS];
  /* The whole map. Each row ends with a copy of its first vector. */
  _Alignas(WIDEST_VECTOR) uint8_t pixels[TEXT_MAX_SIZE * (TEXT_MAX_SIZE + WIDEST_VECTOR)];
} TextLayer;

Background background_decode(const Lcd *lcd, unsigned index);

/* Forgets every strip. */
void text_layer_reset(TextLayer *layer);
/* Keeps the strips only if `bg` shows the same map in the same way. */
void text_layer_select(TextLayer *layer, const Background *bg);
/* Forgets the strips that use tiles in these pages. */
void text_layer_tiles_changed(TextLayer *layer, uint64_t pages);
void text_layer_unpack(TextLayer *layer, TileStrip *strip, const Kernels *kernels, const uint8_t *vram, Epoch now);

/* Forgets the strip, if there is one, whose map entries are at this offset in VRAM. */
static inline void text_layer_map_changed(TextLayer *layer, uint32_t offset) {
  uint32_t strip = (offset - layer->source.map) / STRIP_MAP_BYTES;
  if (strip < TEXT_MAX_STRIPS) layer->strips[strip].unpacked_at = 0;
}

static inline size_t text_layer_stride(const Background *bg) { return bg->width + (size_t)WIDEST_VECTOR; }

/* The strip at the left end of row `y`. In a wide map, the one beside it comes STRIPS_PER_SCREEN later. */
static inline TileStrip *text_layer_strip(TextLayer *layer, const Background *bg, unsigned y) {
  unsigned screen = y / STRIP_WIDTH * (bg->width / STRIP_WIDTH);
  return &layer->strips[screen * STRIPS_PER_SCREEN + y % STRIP_WIDTH / TILE_SIZE];
}
