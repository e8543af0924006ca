/* The start of a batch: finds what really changed since the last one, and tells the caches that depend on it. */
#include <string.h>

#include "hw/ppu/renderer.h"

enum { FULL_WEIGHT = 16, OBJ_COLORS = VIDEO_PALETTE + PALETTE_SIZE / 2 };

typedef struct {
  uint64_t blocks, bg_pages;
  uint32_t obj_pages, matrices;
} Changes;

void renderer_reset(Renderer *renderer, const Kernels *kernels) {
  memset(renderer, 0, offsetof(Renderer, palette));
  renderer->kernels = kernels;
  renderer->written = WROTE_SETUP;
  memset(renderer->opaque, 1, sizeof renderer->opaque);
  sprites_reset(&renderer->sprites);
  for (unsigned i = 0; i < BG_COUNT; i++) text_layer_reset(&renderer->text[i]);
}

static uint8_t target_tags(const Lcd *lcd, unsigned layer) {
  bool has_effect = bit_field(lcd->bldcnt, 6, 2) != EFFECT_NONE;
  return (has_effect && bit_set(lcd->bldcnt, layer) ? TAG_FIRST_TARGET : 0) |
         (bit_set(lcd->bldcnt, 8 + layer) ? TAG_SECOND_TARGET : 0);
}

static uint8_t weight(unsigned field) { return field < FULL_WEIGHT ? field : FULL_WEIGHT; }

static Mixing decode_mixing(const Lcd *lcd) {
  Mixing mixing = {
      .effect = bit_field(lcd->bldcnt, 6, 2),
      .eva = weight(bit_field(lcd->bldalpha, 0, 5)),
      .evb = weight(bit_field(lcd->bldalpha, 8, 5)),
      .evy = weight(lcd->bldy),
      .obj_tag = TAG_OBJ | target_tags(lcd, LAYER_OBJ),
      .backdrop_tag = BACKDROP_PRIORITY << TAG_PRIORITY_SHIFT | target_tags(lcd, LAYER_BACKDROP),
      .winin = {lcd->winin[0], lcd->winin[1]},
      .winout = lcd->winout,
      .winobj = lcd->winobj,
  };
  /* Games leave an effect selected with weights that do nothing. */
  bool is_idle = mixing.effect == EFFECT_ALPHA ? mixing.eva == FULL_WEIGHT && mixing.evb == 0 : mixing.evy == 0;
  if (is_idle) mixing.effect = EFFECT_NONE;
  return mixing;
}

static void insert_by_priority(Setup *setup, const Background *bg) {
  unsigned at = setup->background_count++;
  for (; at > 0 && (setup->backgrounds[at - 1].tag & TAG_PRIORITY) > (bg->tag & TAG_PRIORITY); at--)
    setup->backgrounds[at] = setup->backgrounds[at - 1];
  setup->backgrounds[at] = *bg;
}

static void take_registers(Renderer *renderer, const Lcd *lcd) {
  Setup setup = {.mixing = decode_mixing(lcd), .swaps_green = lcd->green_swap};
  for (unsigned i = 0; i < BG_COUNT; i++) {
    Background bg = background_decode(lcd, i);
    if (!bg.layer_bit) continue;
    bg.tag |= target_tags(lcd, i);
    bool is_blended = setup.mixing.effect == EFFECT_ALPHA && bg.tag & TAG_FIRST_TARGET;
    bg.hides_what_it_covers = !is_blended && !(lcd->dispcnt & DISPCNT_WINDOWS);
    insert_by_priority(&setup, &bg);
    setup.needs_sampling |= bg.kind != BG_TEXT || bg.mosaic_width > 1 || bg.mosaic_height > 1;
    if (bg.kind == BG_TEXT)
      text_layer_select(&renderer->text[i], &bg);
    else
      renderer->transformed[i - FIRST_AFFINE_BG].blocks = background_blocks(&bg);
  }
  if (memcmp(&setup, &renderer->setup, sizeof setup) != 0) {
    renderer->setup = setup;
    renderer->setup_at = renderer->now;
  }
  sprites_set_up(&renderer->sprites, lcd, renderer->video + VIDEO_OAM);
}

static void take_vram(Renderer *renderer, unsigned offset, Changes *changes) {
  renderer->page_at[offset >> VRAM_PAGE_SHIFT] = renderer->now;
  changes->blocks |= UINT64_C(1) << (offset >> VRAM_BLOCK_SHIFT);
  for (unsigned i = 0; i < BG_COUNT; i++) text_layer_map_changed(&renderer->text[i], offset);
  if (offset < BG_VRAM_SIZE)
    changes->bg_pages |= UINT64_C(1) << (offset >> VRAM_PAGE_SHIFT);
  else
    changes->obj_pages |= 1u << ((offset - BG_VRAM_SIZE) >> VRAM_PAGE_SHIFT);
}

static inline void take_granule(Renderer *renderer, const uint8_t *video, unsigned offset, Changes *changes) {
  uint8_t *shadow = renderer->video + offset;
  if (offset < VIDEO_PALETTE) {
    take_vram(renderer, offset, changes);
  } else if (offset < VIDEO_OAM) {
    renderer->kernels->load_colors(&renderer->palette, (offset - VIDEO_PALETTE) / 2, video + offset);
    *(offset < OBJ_COLORS ? &renderer->bg_colors_at : &renderer->obj_colors_at) = renderer->now;
  } else {
    changes->matrices |= sprites_oam_changed(&renderer->sprites, video + VIDEO_OAM, offset - VIDEO_OAM, shadow);
  }
  memcpy(shadow, video + offset, GRANULE_SIZE);
}

static void take_memory(Renderer *renderer, Memory *memory) {
  uint16_t changed[GRANULE_COUNT];
  unsigned count = renderer->kernels->find_changes(memory, renderer->video, changed);
  if (count == 0) return;
  Changes changes = {0};
  for (unsigned i = 0; i < count; i++) take_granule(renderer, memory->video, changed[i] * GRANULE_SIZE, &changes);
  for (unsigned i = 0; i < BG_COUNT; i++) text_layer_tiles_changed(&renderer->text[i], changes.bg_pages);
  for (unsigned i = 0; i < AFFINE_BG_COUNT; i++)
    if (renderer->transformed[i].blocks & changes.blocks) renderer->transformed[i].changed_at = renderer->now;
  if (changed[0] * GRANULE_SIZE < VIDEO_OAM) renderer->anything_at = renderer->now;
  if (changes.obj_pages || changes.matrices)
    sprites_inputs_changed(&renderer->sprites, renderer->kernels, changes.obj_pages, changes.matrices);
}

/* Takes in all of memory but the sprites' attributes, which are decoded with the registers. */
static void prime(Renderer *renderer, const Memory *memory) {
  Changes changes = {0};
  for (unsigned offset = 0; offset < VIDEO_OAM; offset += GRANULE_SIZE)
    take_granule(renderer, memory->video, offset, &changes);
  memcpy(renderer->video + VIDEO_OAM, memory->video + VIDEO_OAM, OAM_SIZE);
  renderer->is_primed = true;
}

void renderer_begin(Renderer *renderer, const Lcd *lcd, Memory *memory, unsigned lines) {
  renderer->now++;
  renderer->batch_lines = lines;
  if (!renderer->is_primed) prime(renderer, memory);
  if (renderer->written) renderer->anything_at = renderer->now;
  if (renderer->written & WROTE_SETUP) take_registers(renderer, lcd);
  renderer->written = 0;
  take_memory(renderer, memory);
}
