/* One line: finds what shows on it, and composes it unless all of that is as it was a frame ago. */
#include "hw/ppu/renderer.h"

#include <string.h>

enum { COLOR_GREEN = 0x1F << 5, AFFINE_TILES_SIZE = 256 * TILE_BYTES_8BPP, NO_WRAP = UINT16_MAX };

/* A line while its inputs are gathered. */
typedef struct {
  LineRecord *record;
  Epoch newest;     /* the latest change to any input */
  uint64_t moved;   /* not 0 if any value differs from the record's */
  unsigned visible; /* the DISPCNT bits of what shows */
} Inputs;

typedef enum { COVERS_NOTHING, COVERS_SOME, COVERS_ALL } Coverage;

static Epoch later(Epoch a, Epoch b) { return a > b ? a : b; }

static void depend_on_time(Inputs *inputs, Epoch changed_at) { inputs->newest = later(inputs->newest, changed_at); }

static void depend_on_pair(Inputs *inputs, uint64_t *recorded, uint32_t a, uint32_t b) {
  uint64_t value = (uint64_t)a << 32 | b;
  inputs->moved |= *recorded ^ value;
  *recorded = value;
}

/* How many lines ago this line's mosaic block began. */
static unsigned mosaic_lag(const Background *bg, unsigned y) {
  return bg->mosaic_height > 1 ? y % bg->mosaic_height : 0;
}

static inline const TileStrip *fresh_strip(Renderer *renderer, TextLayer *text, TileStrip *strip) {
  if (!strip->unpacked_at) text_layer_unpack(text, strip, renderer->kernels, renderer->video, renderer->now);
  return strip;
}

static Coverage locate_text(Renderer *renderer, const Scanline *line, const Background *bg, Inputs *inputs,
                            LayerLine *layer) {
  TextLayer *text = &renderer->text[bg->index];
  unsigned x = line->lcd->scroll[bg->index].x & (bg->width - 1);
  unsigned y = (line->lcd->scroll[bg->index].y + line->y - mosaic_lag(bg, line->y)) & (bg->height - 1);
  TileStrip *strips = text_layer_strip(text, bg, y);
  const TileStrip *left = fresh_strip(renderer, text, strips), *right = left;
  if (bg->width > STRIP_WIDTH) right = fresh_strip(renderer, text, strips + STRIPS_PER_SCREEN);
  if (!bit_set(left->drawn_rows | right->drawn_rows, y % TILE_SIZE)) return COVERS_NOTHING;

  depend_on_time(inputs, later(left->unpacked_at, right->unpacked_at));
  depend_on_pair(inputs, &inputs->record->positions[bg->index], x, y);
  layer->row = text->pixels + y * text_layer_stride(bg);
  layer->x = x;
  layer->wrap = bg->width - 1;
  return bit_set(left->solid_rows & right->solid_rows, y % TILE_SIZE) ? COVERS_ALL : COVERS_SOME;
}

static Ray ray_of(const Scanline *line, const Background *bg) {
  const LcdAffine *affine = &line->lcd->affine[bg->index - FIRST_AFFINE_BG];
  Point origin = line->latches->origin[bg->index - FIRST_AFFINE_BG];
  int lag = (int)mosaic_lag(bg, line->y);
  return (Ray){{origin.x - lag * affine->pb, origin.y - lag * affine->pd}, {affine->pa, affine->pc}};
}

static Epoch range_changed_at(const Renderer *renderer, unsigned offset, unsigned size) {
  Epoch newest = 0;
  for (unsigned page = offset >> VRAM_PAGE_SHIFT; page <= (offset + size - 1) >> VRAM_PAGE_SHIFT; page++)
    newest = later(newest, renderer->page_at[page]);
  return newest;
}

static unsigned bitmap_row_bytes(const Background *bg) { return bg->width << (bg->kind == BG_DIRECT_BITMAP); }

static Epoch layer_changed_at(Renderer *renderer, const Background *bg) {
  unsigned i = bg->index - FIRST_AFFINE_BG;
  if (renderer->whole_layer[i].found_at < later(renderer->vram_at, renderer->setup_at)) {
    renderer->whole_layer[i].found_at = renderer->now;
    renderer->whole_layer[i].changed_at =
        bg->kind == BG_AFFINE ? later(range_changed_at(renderer, bg->tiles, AFFINE_TILES_SIZE),
                                      range_changed_at(renderer, bg->map, bg->width * bg->height / TILE_BYTES_8BPP))
                              : range_changed_at(renderer, bg->tiles, bitmap_row_bytes(bg) * bg->height);
  }
  return renderer->whole_layer[i].changed_at;
}

static bool misses(int32_t start, int32_t step, int size) {
  int32_t end = start + step * (SCREEN_WIDTH - 1), limit = size << FRACTION_BITS;
  return (start < 0 && end < 0) || (start >= limit && end >= limit);
}

/* Leaves the layer's row NULL if it has yet to be sampled. */
static Coverage locate_transformed(Renderer *renderer, const Scanline *line, const Background *bg, Inputs *inputs,
                                   LayerLine *layer) {
  Ray ray = ray_of(line, bg);
  if (!bg->wraps && (misses(ray.start.x, ray.step.x, bg->width) || misses(ray.start.y, ray.step.y, bg->height)))
    return COVERS_NOTHING;
  depend_on_pair(inputs, &inputs->record->positions[bg->index], ray.start.x, ray.start.y);
  depend_on_pair(inputs, &inputs->record->steps[bg->index - FIRST_AFFINE_BG], ray.step.x, ray.step.y);
  *layer = (LayerLine){.wrap = NO_WRAP};
  if (bg->kind == BG_AFFINE || ray.step.y != 0) {
    depend_on_time(inputs, layer_changed_at(renderer, bg));
    return COVERS_SOME;
  }
  unsigned row = bg->tiles + (ray.start.y >> FRACTION_BITS) * bitmap_row_bytes(bg);
  depend_on_time(inputs, range_changed_at(renderer, row, bitmap_row_bytes(bg)));
  if (bg->width == SCREEN_WIDTH && ray.step.x == 1 << FRACTION_BITS && ray.start.x >> FRACTION_BITS == 0)
    layer->row = renderer->video + row;
  return COVERS_SOME;
}

/* Lists the backgrounds that can be seen, from front to back. */
static void locate_backgrounds(Renderer *renderer, const Scanline *line, Inputs *inputs, Composition *composition,
                               const Background *shown[BG_COUNT]) {
  const Setup *setup = &renderer->setup;
  uint8_t see_through = setup->mixing.effect == EFFECT_ALPHA ? TAG_FIRST_TARGET : 0;
  unsigned count = 0;
  for (unsigned i = 0; i < setup->background_count; i++) {
    const Background *bg = &setup->backgrounds[i];
    if (!(line->dispcnt & DISPCNT_BG0 << bg->index)) continue;
    LayerLine *layer = &composition->layers[count];
    Coverage coverage = bg->kind == BG_TEXT ? locate_text(renderer, line, bg, inputs, layer)
                                            : locate_transformed(renderer, line, bg, inputs, layer);
    if (coverage == COVERS_NOTHING) continue;
    layer->tag = bg->tag;
    layer->window_bit = 1 << bg->index;
    inputs->visible |= DISPCNT_BG0 << bg->index;
    shown[count++] = bg;
    if (coverage == COVERS_ALL && !(line->dispcnt & DISPCNT_WINDOWS) && !(bg->tag & see_through)) break;
  }
  composition->layer_count = count;
}

/* Returns what the line's sprites have among them, or 0 if it has none. */
static uint8_t locate_sprites(Renderer *renderer, const Scanline *line, Inputs *inputs) {
  Sprites *sprites = &renderer->sprites;
  if (!(line->dispcnt & DISPCNT_OBJ)) return 0;
  if (sprites->is_stale[line->y]) {
    unsigned end = sprites_redraw(sprites, renderer->kernels, renderer->video, line->y);
    for (unsigned y = line->y; y < end; y++) renderer->records[y].drawn_at = 0;
  }
  if (!sprites->contents[line->y]) return 0;
  depend_on_time(inputs, renderer->obj_colors_at);
  inputs->visible |= DISPCNT_OBJ;
  return sprites->contents[line->y];
}

/* Returns the edges of the windows that cross the line, packed. */
static uint32_t locate_windows(const Scanline *line, uint8_t sprite_contents, Composition *composition) {
  composition->has_windows = line->dispcnt & DISPCNT_WINDOWS;
  composition->windows = 0;
  if (!composition->has_windows) return 0;
  uint16_t present = (line->latches->open_windows & (DISPCNT_WIN0 | DISPCNT_WIN1)) |
                     (sprite_contents & TAG_WINDOW ? DISPCNT_OBJ_WINDOW : 0);
  composition->windows = line->dispcnt & present;
  uint32_t edges = 0;
  for (unsigned i = 0; i < WINDOW_COUNT; i++) {
    WindowRange range = composition->winh[i] = line->lcd->winh[i];
    if (composition->windows & DISPCNT_WIN0 << i) edges |= (uint32_t)(range.start << 8 | range.end) << 16 * i;
  }
  return edges;
}

static void apply_mosaic(Renderer *renderer, const Background *bg, LayerLine *layer, Composition *composition) {
  uint8_t *pixels = renderer->sampled[bg->index], *direct = renderer->sampled_direct;
  for (size_t block = 0; block < SCREEN_WIDTH; block += bg->mosaic_width)
    memset(pixels + block, layer->row[(layer->x + block) & layer->wrap], bg->mosaic_width);
  layer->row = pixels;
  layer->x = 0;
  if (bg->kind != BG_DIRECT_BITMAP) return;
  for (size_t x = 0; x < SCREEN_WIDTH; x++)
    memmove(direct + 2 * x, composition->direct + 2 * (x - x % bg->mosaic_width), 2);
  composition->direct = direct;
}

/* Makes the pixels of a layer that is not a plain row of palette indices. */
static void sample_background(Renderer *renderer, const Scanline *line, const Background *bg, LayerLine *layer,
                              Composition *composition) {
  uint8_t *pixels = renderer->sampled[bg->index];
  if (!layer->row) {
    Ray ray = ray_of(line, bg);
    if (bg->kind == BG_AFFINE)
      renderer->kernels->sample_tiles(bg, renderer->video, &ray, pixels);
    else
      renderer->kernels->sample_bitmap(bg, renderer->video, &ray, pixels, renderer->sampled_direct);
    if (bg->kind == BG_DIRECT_BITMAP) composition->direct = renderer->sampled_direct;
    layer->row = pixels;
  } else if (bg->kind == BG_DIRECT_BITMAP) {
    composition->direct = layer->row;
    layer->row = memset(pixels, 1, LINE_SPAN);
  }
  if (bg->mosaic_width > 1) apply_mosaic(renderer, bg, layer, composition);
}

static bool has_effects(const Composition *composition, uint8_t sprite_contents) {
  const Mixing *mixing = composition->mixing;
  uint8_t tags = mixing->backdrop_tag | (sprite_contents ? mixing->obj_tag : 0);
  for (unsigned i = 0; i < composition->layer_count; i++) tags |= composition->layers[i].tag;
  bool can_blend = tags & TAG_SECOND_TARGET;
  if (can_blend && sprite_contents & TAG_SEMI_TRANSPARENT) return true;
  return mixing->effect != EFFECT_NONE && tags & TAG_FIRST_TARGET && (can_blend || mixing->effect != EFFECT_ALPHA);
}

static void swap_green(uint16_t *out) {
  for (unsigned x = 0; x < SCREEN_WIDTH; x += 2) {
    uint16_t difference = (out[x] ^ out[x + 1]) & COLOR_GREEN;
    out[x] ^= difference;
    out[x + 1] ^= difference;
  }
}

static void draw_blank(LineRecord *record, uint16_t *out) {
  if (record->visible == DISPCNT_FORCED_BLANK) return;
  record->visible = DISPCNT_FORCED_BLANK;
  for (unsigned x = 0; x < SCREEN_WIDTH; x++) out[x] = COLOR_WHITE;
}

void renderer_draw(Renderer *renderer, const Scanline *line, uint16_t *out) {
  LineRecord *record = &renderer->records[line->y];
  if (line->dispcnt & DISPCNT_FORCED_BLANK) {
    draw_blank(record, out);
    return;
  }
  Inputs inputs = {.record = record, .newest = later(renderer->setup_at, renderer->bg_colors_at)};
  Composition composition;
  const Background *shown[BG_COUNT];
  locate_backgrounds(renderer, line, &inputs, &composition, shown);
  uint8_t sprite_contents = locate_sprites(renderer, line, &inputs);
  uint32_t edges = locate_windows(line, sprite_contents, &composition);
  depend_on_pair(&inputs, &record->visible, edges, inputs.visible | composition.windows | composition.has_windows);
  if (!inputs.moved && inputs.newest <= record->drawn_at) return;
  record->drawn_at = renderer->now;

  composition.sprites = sprite_contents ? &renderer->sprites.lines[line->y] : NULL;
  composition.direct = NULL;
  composition.palette = &renderer->palette;
  composition.mixing = &renderer->setup.mixing;
  composition.has_effects = has_effects(&composition, sprite_contents);
  for (unsigned i = 0; i < composition.layer_count; i++)
    sample_background(renderer, line, shown[i], &composition.layers[i], &composition);
  renderer->kernels->compose(&composition, out);
  if (renderer->setup.swaps_green) swap_green(out);
}
