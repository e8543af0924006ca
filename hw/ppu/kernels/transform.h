/* Kernels that sample rotated, scaled and mosaic backgrounds. */
#pragma once

#include "hw/ppu/kernels/vector.h"
#ifdef HAS_BYTE_PERMUTES
#include "hw/ppu/kernels/permutes.h"
#elif defined(HAS_BYTE_SHUFFLES)
#include "hw/ppu/kernels/shuffles.h"
#endif

/* The whole coordinates of INT_LANES pixels, from column `x` on. */
INLINED Ints along(int32_t start, int32_t step, int x) { return (start + (int_lanes() + x) * step) >> FRACTION_BITS; }

INLINED bool any_int(Ints mask) { return mask_bits((Bytes)mask) != 0; }

/* The columns from `first` up to `end`. */
typedef struct {
  int first, end;
} Interval;

/* Keeps the columns whose coordinate along one axis is at least 0 and less than `size`. */
INLINED Interval clip(Interval columns, int32_t start, int32_t step, int size) {
  int32_t limit = size << FRACTION_BITS;
  if (step < 0) start = limit - 1 - start, step = -step;
  int32_t last = start + step * (SCREEN_WIDTH - 1);
  if (last < 0 || start >= limit) return (Interval){0, 0};
  int first = start < 0 ? (step - 1 - start) / step : 0;
  int end = last >= limit ? (limit - start + step - 1) / step : SCREEN_WIDTH;
  return (Interval){first > columns.first ? first : columns.first, end < columns.end ? end : columns.end};
}

/* The coordinates of WORD_LANES pixels along one axis, modulo 65536. The fractions of a whole line fit in a word. */
typedef struct {
  Words whole, fractions;
} Coordinates;

INLINED Coordinates coordinates_of(int32_t start, int32_t step) {
  Words lanes = {0};
  UNROLLED for (int i = 0; i < WORD_LANES; i++) lanes[i] = i;
  return (Coordinates){lanes * (uint16_t)(step >> FRACTION_BITS) + (uint16_t)(start >> FRACTION_BITS),
                       lanes * (uint8_t)step + (uint8_t)start};
}

INLINED Words take_coordinates(Coordinates *at, int32_t step) {
  Words taken = at->whole + (at->fractions >> FRACTION_BITS);
  at->whole += (uint16_t)(WORD_LANES * (step >> FRACTION_BITS));
  at->fractions += (uint16_t)(WORD_LANES * (uint8_t)step);
  return taken;
}

/* Vectors find the places, and plain loads fetch from them: two gathers that depend on each other take longer. */
INLINED void fetch_tiles(const Background *bg, const uint8_t *vram, Ray ray, uint8_t *restrict out) {
  _Alignas(LANES) uint16_t entries[LINE_SPAN], in_tiles[LINE_SPAN];
  const uint8_t *map = vram + bg->map, *tiles = vram + bg->tiles;
  const uint16_t last = bg->width - 1, tiles_across = bg->width / TILE_SIZE;
  Interval shown = {0, SCREEN_WIDTH};
  if (!bg->wraps) shown = clip(clip(shown, ray.start.x, ray.step.x, bg->width), ray.start.y, ray.step.y, bg->width);
  if (shown.end - shown.first < SCREEN_WIDTH) memset(out, 0, SCREEN_WIDTH);
  Coordinates across = coordinates_of(ray.start.x, ray.step.x), down = coordinates_of(ray.start.y, ray.step.y);
  for (int x = 0; x < shown.end; x += WORD_LANES) {
    Words u = take_coordinates(&across, ray.step.x) & last, v = take_coordinates(&down, ray.step.y) & last;
    store(entries + x, (Bytes)((v >> 3) * tiles_across + (u >> 3)));
    store(in_tiles + x, (Bytes)((v & 7) << 3 | (u & 7)));
  }
#pragma clang loop vectorize(disable) unroll_count(8)
  for (ptrdiff_t x = shown.first; x < shown.end; x++)
    out[x] = tiles[(size_t)map[entries[x]] * TILE_BYTES_8BPP + in_tiles[x]];
}

INLINED void gather_bitmap(const Background *bg, const uint8_t *vram, Ray ray, uint8_t *out, uint8_t *direct) {
  const uint8_t *bitmap = vram + bg->tiles;
  int32_t width = bg->width, height = bg->height;
  bool is_direct = bg->kind == BG_DIRECT_BITMAP;
  for (int x = 0; x < SCREEN_WIDTH; x += INT_LANES) {
    Ints u = along(ray.start.x, ray.step.x, x), v = along(ray.start.y, ray.step.y, x);
    Ints inside = within(u, width) & within(v, height);
    Ints pixels = any_int(inside) ? gather(bitmap, ((v * width + u) & inside) * (1 + is_direct)) : inside;
    if (is_direct) store_low_words(direct + 2 * x, pixels);
    store_low_bytes(out + x, is_direct ? inside : pixels & inside);
  }
}

static void sample_tiles(const Background *bg, const uint8_t *vram, Ray ray, uint8_t *out) {
#ifdef HAS_BYTE_PERMUTES
  if (most_tiles_entered(ray) <= LANES / 2) {
    if (bg->wraps)
      permute_tiles(bg, vram, ray, out, true);
    else
      permute_tiles(bg, vram, ray, out, false);
    return;
  }
#endif
  fetch_tiles(bg, vram, ray, out);
}

/* For each lane, the first of its block of `width`. */
INLINED Bytes block_starts(unsigned width) {
  enum { PRECISION = 10 }; /* enough to divide any lane's number by any width of mosaic */
  uint16_t inverse = (1 << PRECISION) / width + 1;
  Words even = (Words)byte_lanes() & 0xFF, odd = even + 1;
  return (Bytes)(((even * inverse >> PRECISION) | (odd * inverse >> PRECISION) << 8) * (uint16_t)width);
}

/* Each store is as wide as it can be, and the next one overwrites the excess. */
static void repeat_pixels(const LayerLine *line, unsigned width, uint8_t *out) {
  const LayerLine source = *line;
#ifdef HAS_BYTE_PERMUTES
  __m512i firsts = (__m512i)block_starts(width);
  for (size_t x = 0, step = LANES - LANES % width; x < SCREEN_WIDTH; x += step)
    store(out + x, (Bytes)_mm512_permutexvar_epi8(firsts, (__m512i)load(source.row + ((source.x + x) & source.wrap))));
#elif defined(HAS_BYTE_SHUFFLES)
  Bytes starts = block_starts(width);
  Chunk firsts = load_chunk((const uint8_t *)&starts);
  for (size_t x = 0, step = CHUNK_BYTES - CHUNK_BYTES % width; x < SCREEN_WIDTH; x += step) {
    Chunk repeated = shuffle_chunk(load_chunk(source.row + ((source.x + x) & source.wrap)), firsts);
    memcpy(out + x, &repeated, sizeof repeated);
  }
#else
  for (size_t x = 0; x < SCREEN_WIDTH; x += width)
    memset(out + x, source.row[(source.x + x) & source.wrap], WIDEST_MOSAIC);
#endif
}

static void sample_bitmap(const Background *bg, const uint8_t *vram, Ray ray, uint8_t *out, uint8_t *direct) {
#ifdef HAS_BYTE_PERMUTES
  if (permute_bitmap(bg, vram, ray, out, direct)) return;
#elif defined(HAS_BYTE_SHUFFLES)
  if (shuffle_bitmap(bg, vram, ray, out, direct)) return;
#endif
  gather_bitmap(bg, vram, ray, out, direct);
}
