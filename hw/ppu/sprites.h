/* The OBJ layer. OAM is kept decoded and the layer is kept drawn; a change redraws only the lines that it crosses. */
#pragma once

#include "hw/ppu/pixels.h"

typedef struct Kernels Kernels;

enum {
  SPRITE_COUNT = 128,
  OAM_ENTRY_SIZE = 8,
  OAM_MATRIX_SIZE = 4 * OAM_ENTRY_SIZE,
  OBJ_MATRIX_ROW_BYTES = 32 * TILE_BYTES_4BPP, /* a row of tiles, in two-dimensional mapping */
  AFFINE_SETUP_CYCLES = 10,
};

typedef struct {
  int16_t x, y;          /* the top left corner of its box */
  uint8_t width, height; /* of its image */
  uint8_t box_width, box_height;
  uint16_t tiles;     /* its offset in OBJ VRAM */
  uint16_t row_bytes; /* from one row of its tiles to the next */

  uint8_t tag;
  uint8_t palette; /* what is added to its opaque pixels */
  uint8_t matrix;
  bool is_affine, has_256_colors, flip_x, flip_y;
  bool is_contiguous; /* its tiles do not wrap around */
} Sprite;

/* The registers that act on all sprites. */
typedef struct {
  uint16_t line_cycles; /* the time there is to draw a line's sprites */
  uint16_t first_byte;  /* of OBJ VRAM; a bitmap takes those before it */
  uint16_t wrap;        /* the address bits that count along a row of tiles */
  uint8_t mosaic_width, mosaic_height;
} SpriteSetup;

/* What is on a line, beside TAG_SEMI_TRANSPARENT, TAG_MOSAIC and TAG_WINDOW. */
enum { LINE_HAS_SPRITES = TAG_OBJ };

typedef struct {
  SpriteSetup setup;
  Sprite list[SPRITE_COUNT];
  /* Each sprite crosses the lines from `first_line` up to `end_line`; both are 0 if it crosses none. */
  uint8_t first_line[SPRITE_COUNT], end_line[SPRITE_COUNT];
  uint32_t pages[SPRITE_COUNT];    /* a bit for each page of OBJ VRAM that it may show */
  uint32_t matrices[SPRITE_COUNT]; /* a bit for its matrix, if it has one */
  uint32_t unpacked_pages[2];      /* those that are up to date in `rows_4bpp` and in `rows_8bpp` */
  /* How many lines to draw before they are due. It grows while sprites stay unchanged, since a game that changes them
   * on every line would waste them all. */
  unsigned foresight;
  bool is_stale[SCREEN_HEIGHT];
  uint8_t contents[SCREEN_HEIGHT];
  /* OBJ VRAM read at both depths, a byte a pixel. The same row of successive tiles lies side by side, so that a row of
   * a sprite is one run of bytes. */
  _Alignas(WIDEST_VECTOR) uint8_t rows_4bpp[TILE_SIZE][OBJ_VRAM_SIZE / TILE_BYTES_4BPP * TILE_SIZE + WIDEST_VECTOR];
  uint8_t rows_8bpp[TILE_SIZE][OBJ_VRAM_SIZE / TILE_BYTES_8BPP * TILE_SIZE + WIDEST_VECTOR];
  SpriteLine lines[SCREEN_HEIGHT];
} Sprites;

/* Makes the next sprites_set_up decode and redraw everything. */
void sprites_reset(Sprites *sprites);
void sprites_set_up(Sprites *sprites, const Lcd *lcd, const uint8_t *oam);
/* Takes in the granule of OAM at `offset`, which held `old`. Returns a bit for each matrix that changed. */
uint32_t sprites_oam_changed(Sprites *sprites, const uint8_t *oam, unsigned offset, const uint8_t *old);
/* Marks the lines of the sprites that use any of these pages or matrices. */
void sprites_inputs_changed(Sprites *sprites, const Kernels *kernels, uint32_t pages, uint32_t matrices);
/* Redraws stale line `y` and some stale ones after it, in a batch of `due` lines. Returns the line after the last. */
unsigned sprites_redraw(Sprites *sprites, const Kernels *kernels, const uint8_t *video, unsigned y, unsigned due);
