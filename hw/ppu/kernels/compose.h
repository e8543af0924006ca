/* The kernel that stacks a line's layers. It works on palette indices, and looks up only the colours that show. */
#pragma once

#include "hw/ppu/kernels/vector.h"

enum { CHANNEL_BITS = 5, CHANNEL_MAX = 31, COLOR_BITS = 15, WEIGHT_BITS = 4 };

/* What a variant of the kernel handles. It is a constant, so the rest is compiled out. */
typedef struct {
  bool sprites, windows, effects, direct;
} Features;

typedef struct {
  Bytes pixels, tags;
} Surface;

/* The two front-most surfaces of LANES columns, and which layers the windows let through there. */
typedef struct {
  Surface top, under;
  Bytes allowed;
} Stack;

INLINED Surface pick_surface(Bytes mask, Surface yes, Surface no) {
  return (Surface){pick(mask, yes.pixels, no.pixels), pick(mask, yes.tags, no.tags)};
}

INLINED Bytes window_at(const Composition *line, size_t x) {
  const Mixing *mixing = line->mixing;
  Bytes allowed = splat(mixing->winout), columns = byte_lanes() + (uint8_t)x;
  if (line->windows & DISPCNT_OBJ_WINDOW)
    allowed = pick(has(load(line->sprites->tags + x), TAG_WINDOW), splat(mixing->winobj), allowed);
  UNROLLED for (int i = WINDOW_COUNT - 1; i >= 0; i--) {
    /* Counting modulo 256 makes a window that ends before it starts wrap around the screen. */
    WindowRange range = line->winh[i];
    uint8_t width = line->windows & DISPCNT_WIN0 << i ? range.end - range.start : 0;
    allowed = pick((Bytes)(columns - range.start < width), splat(mixing->winin[i]), allowed);
  }
  return allowed;
}

INLINED void stack_layer(Stack *stack, const LayerLine *layer, size_t x, Features features) {
  Surface surface = {load(layer->row + ((layer->x + x) & layer->wrap)), splat(layer->tag)};
  __builtin_prefetch(layer->row + ((layer->x + x) & layer->wrap) + layer->ahead);
  Bytes is_clear = (Bytes)(surface.pixels == 0);
  if (features.windows) is_clear |= (Bytes)((stack->allowed & layer->window_bit) == 0);
  stack->under = pick_surface(is_clear, stack->under, stack->top);
  stack->top = pick_surface(is_clear, stack->top, surface);
}

INLINED void stack_sprites(Stack *stack, const Composition *line, size_t x, Features features) {
  Bytes tags = load(line->sprites->tags + x), priority = tags & TAG_PRIORITY;
  Surface surface = {load(line->sprites->pixels + x), splat(TAG_OBJ)};
  if (features.effects) surface.tags = (tags & TAG_SEMI_TRANSPARENT) | line->mixing->obj_tag;
  Bytes shows = nonzero(surface.pixels);
  if (features.windows) shows &= has(stack->allowed, 1 << LAYER_OBJ);
  Bytes on_top = shows & (Bytes)(priority <= stack->top.tags);
  stack->under = pick_surface(shows & (Bytes)(priority <= stack->under.tags), surface, stack->under);
  stack->under = pick_surface(on_top, stack->top, stack->under);
  stack->top = pick_surface(on_top, surface, stack->top);
}

INLINED Colors pick_colors(Bytes mask, Colors yes, Colors no) {
  return (Colors){{pick_words(widen_mask(mask, 0), yes.half[0], no.half[0]),
                   pick_words(widen_mask(mask, 1), yes.half[1], no.half[1])}};
}

/* The colours of a group's top surfaces, or of those under them in the lanes that blend. */
INLINED void find_colors(const Stack *stacks, const Bytes *blends, const Composition *line, size_t left,
                         Features features, Colors *colors) {
  Query query = {.any_obj = features.sprites, .is_partial = blends || features.direct};
  Bytes is_direct[GROUP];
  UNROLLED for (size_t i = 0; i < GROUP; i++) {
    Surface surface = blends ? stacks[i].under : stacks[i].top;
    is_direct[i] = features.direct ? has(surface.tags, TAG_DIRECT) : splat(0);
    query.indices[i] = surface.pixels;
    query.is_obj[i] = has(surface.tags, TAG_OBJ);
    query.wanted[i] = ~is_direct[i] & (blends ? blends[i] : splat(0xFF));
  }
  look_up_group(line->palette, &query, colors);
  if (!features.direct || !line->direct) return;
  UNROLLED for (size_t i = 0; i < GROUP; i++) {
    const uint8_t *from = line->direct + 2 * (left + i * LANES);
    Colors direct = {{(Words)load(from) & COLOR_WHITE, (Words)load(from + LANES) & COLOR_WHITE}};
    colors[i] = pick_colors(is_direct[i], direct, colors[i]);
  }
}

INLINED Words blend(Words first, Words second, uint16_t eva, uint16_t evb) {
  Words result = {0};
  UNROLLED for (int shift = 0; shift < COLOR_BITS; shift += CHANNEL_BITS) {
    Words sum = ((first >> shift & CHANNEL_MAX) * eva + (second >> shift & CHANNEL_MAX) * evb) >> WEIGHT_BITS;
    result |= pick_words((Words)(sum > CHANNEL_MAX), (Words){0} + CHANNEL_MAX, sum) << shift;
  }
  return result;
}

/* Brightening is darkening the negative. */
INLINED Words fade(Words colors, uint16_t evy, bool brighten) {
  uint16_t negate = brighten ? COLOR_WHITE : 0;
  Words source = colors ^ negate, loss = {0};
  UNROLLED for (int shift = 0; shift < COLOR_BITS; shift += CHANNEL_BITS) {
    loss |= (source >> shift & CHANNEL_MAX) * evy >> WEIGHT_BITS << shift;
  }
  return (source - loss) ^ negate;
}

INLINED void apply_effects(const Stack *stacks, const Composition *line, size_t left, Features features,
                           Colors *colors) {
  const Mixing *mixing = line->mixing;
  Bytes is_target[GROUP], blends[GROUP], any_blends = {0};
  UNROLLED for (size_t i = 0; i < GROUP; i++) {
    is_target[i] = has(stacks[i].top.tags, TAG_FIRST_TARGET);
    if (features.windows) is_target[i] &= has(stacks[i].allowed, 1 << LAYER_EFFECTS);
    blends[i] = has(stacks[i].top.tags, TAG_SEMI_TRANSPARENT);
    if (mixing->effect == EFFECT_ALPHA) blends[i] |= is_target[i];
    blends[i] &= has(stacks[i].under.tags, TAG_SECOND_TARGET);
    any_blends |= blends[i];
  }
  if (mask_bits(any_blends)) {
    Colors under[GROUP], blended;
    find_colors(stacks, blends, line, left, features, under);
    UNROLLED for (size_t i = 0; i < GROUP; i++) {
      if (!mask_bits(blends[i])) continue;
      UNROLLED for (int h = 0; h < 2; h++) blended.half[h] =
          blend(colors[i].half[h], under[i].half[h], mixing->eva, mixing->evb);
      colors[i] = pick_colors(blends[i], blended, colors[i]);
    }
  }
  if (mixing->effect < EFFECT_BRIGHTEN) return;
  UNROLLED for (size_t i = 0; i < GROUP; i++) {
    Colors faded;
    UNROLLED for (int h = 0; h < 2; h++) faded.half[h] =
        fade(colors[i].half[h], mixing->evy, mixing->effect == EFFECT_BRIGHTEN);
    colors[i] = pick_colors(is_target[i] & ~blends[i], faded, colors[i]);
  }
}

INLINED void store_colors(uint16_t *out, size_t x, Colors colors) {
  UNROLLED for (size_t i = 0; i < 2; i++, x += WORD_LANES) {
    if (x + WORD_LANES <= SCREEN_WIDTH)
      memcpy(out + x, &colors.half[i], sizeof(Words));
    else if (x < SCREEN_WIDTH)
      memcpy(out + x, &colors.half[i], SCREEN_WIDTH % WORD_LANES * sizeof *out);
  }
}

/* Composes GROUP vectors from column `left` on: as many as there are registers for. */
INLINED void compose_group(const Composition *restrict line, uint16_t *restrict out, size_t left, Features features) {
  Stack stacks[GROUP];
  UNROLLED for (size_t i = 0; i < GROUP; i++) {
    /* Nothing is under the backdrop, so it is no target there. */
    stacks[i] = (Stack){.top.tags = splat(line->mixing->backdrop_tag)};
    if (features.windows) stacks[i].allowed = line->has_windows ? window_at(line, left + i * LANES) : splat(0xFF);
  }
  for (size_t layer = line->layer_count; layer-- > 0;) {
    UNROLLED for (size_t i = 0; i < GROUP; i++)
        stack_layer(&stacks[i], &line->layers[layer], left + i * LANES, features);
  }
  UNROLLED for (size_t i = 0; features.sprites && i < GROUP; i++)
      stack_sprites(&stacks[i], line, left + i * LANES, features);
  Colors colors[GROUP];
  find_colors(stacks, NULL, line, left, features, colors);
  if (features.effects) apply_effects(stacks, line, left, features, colors);
  UNROLLED for (size_t i = 0; i < GROUP; i++) store_colors(out, left + i * LANES, colors[i]);
}

INLINED void compose_with(const Composition *line, uint16_t *out, Features features) {
  bool has_sprites = line->sprites;
  for (size_t left = 0; left < SCREEN_WIDTH; left += (size_t)GROUP * LANES) {
    if (has_sprites)
      compose_group(line, out, left, (Features){true, features.windows, features.effects, features.direct});
    else
      compose_group(line, out, left, features);
  }
}

/* Each variant is a function, so that a browser optimises only those that a game uses. */
#define VARIANT static __attribute__((noinline)) void

VARIANT compose_all(const Composition *restrict line, uint16_t *restrict out) {
  compose_with(line, out, (Features){.windows = true, .effects = true, .direct = true});
}

VARIANT compose_effects(const Composition *restrict line, uint16_t *restrict out) {
  compose_with(line, out, (Features){.effects = true});
}

VARIANT compose_windows(const Composition *restrict line, uint16_t *restrict out) {
  compose_with(line, out, (Features){.windows = true, .direct = true});
}

VARIANT compose_plain(const Composition *restrict line, uint16_t *restrict out) {
  compose_with(line, out, (Features){0});
}

static void compose(const Composition *restrict line, uint16_t *restrict out) {
  if (line->has_effects && (line->has_windows || line->direct))
    compose_all(line, out);
  else if (line->has_effects)
    compose_effects(line, out);
  else if (line->has_windows || line->direct)
    compose_windows(line, out);
  else
    compose_plain(line, out);
}
