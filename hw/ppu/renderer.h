/* Turns registers and video memory into lines of the picture, doing again only what has changed. Everything here is a
 * cache: none of it is the machine's state, and none of it can change what is drawn. */
#pragma once

#include "hw/ppu/kernels.h"

/* The registers that seldom change within a frame, decoded. It has no padding, so that it can be compared as bytes. */
typedef struct {
  Background backgrounds[BG_COUNT]; /* the enabled ones, from front to back */
  Mixing mixing;
  uint8_t background_count;
  bool swaps_green;
} Setup;

/* What a line of the picture was last drawn from. */
typedef struct {
  Epoch drawn_at;
  uint64_t visible;             /* which layers and windows, and the windows' edges */
  uint64_t positions[BG_COUNT]; /* where it starts in each layer */
  uint64_t steps[AFFINE_BG_COUNT];
} LineRecord;

typedef struct {
  const Kernels *kernels;
  bool setup_written; /* a register that Setup or SpriteSetup comes from was written */
  bool is_primed;     /* `video` has been filled */
  Setup setup;
  Epoch now;
  /* When each input last changed. */
  Epoch setup_at, bg_colors_at, obj_colors_at, vram_at;
  Epoch page_at[VRAM_SIZE >> VRAM_PAGE_SHIFT];
  /* For BG2 and BG3 when they are transformed: the latest change to any page they can show, and when that was found. */
  struct {
    Epoch changed_at, found_at;
  } whole_layer[AFFINE_BG_COUNT];
  _Alignas(WIDEST_VECTOR) LineRecord records[SCREEN_HEIGHT];
  Palette palette;
  /* Lines of layers that are not plain rows of memory. */
  _Alignas(WIDEST_VECTOR) uint8_t sampled[BG_COUNT][LINE_SPAN];
  uint8_t sampled_direct[2 * LINE_SPAN];
  /* Video memory as of this batch. Games rewrite much of it unchanged every frame, which comparing with this shows. */
  uint8_t video[VIDEO_SIZE];
  Sprites sprites;
  TextLayer text[BG_COUNT];
} Renderer;

typedef struct {
  const Lcd *lcd;
  const Latches *latches;
  unsigned y;
  uint16_t dispcnt; /* with its delays applied */
} Scanline;

void renderer_reset(Renderer *renderer, const Kernels *kernels);
/* Starts a batch of lines, during which registers and memory stay as they are. */
void renderer_begin(Renderer *renderer, const Lcd *lcd, Memory *memory);
/* `out` must still hold what was last drawn for this line. */
void renderer_draw(Renderer *renderer, const Scanline *line, uint16_t *out);
