/* Rotation and scaling with AVX-512's byte permutes. A gather costs more than a cycle a pixel; a permute picks 64
 * pixels out of 128 bytes in one, so these kernels visit the tiles that a line crosses instead of its pixels. */
#pragma once

#include <immintrin.h>
#include <stdlib.h>

#include "hw/ppu/kernels/bitmap.h"

enum { BLOCK_SIZE = 2 * LANES, BYTE_RANGE = 256 };

/* Bytes of `low` followed by `high`; the top bit of an index is ignored. */
INLINED Bytes permute(Bytes low, Bytes high, Bytes indices) {
  return (Bytes)_mm512_permutex2var_epi8((__m512i)low, (__m512i)indices, (__m512i)high);
}

INLINED Bytes look_up_128(const uint8_t *table, Bytes indices) {
  return permute(load(table), load(table + LANES), indices);
}

INLINED Colors interleave(Bytes low, Bytes high) {
  Bytes order = byte_lanes() >> 1 | (byte_lanes() & 1) * LANES;
  return (Colors){{(Words)permute(low, high, order), (Words)permute(low, high, order + WORD_LANES)}};
}

/* How far each lane is from the first, along one axis. */
typedef struct {
  Bytes whole, fraction;
} Stride;

INLINED Stride stride_of(int32_t step) {
  Words even = ((Words)byte_lanes() & 0xFF) * (uint16_t)step, odd = even + (uint16_t)step;
  return (Stride){(Bytes)(even >> 8 | (odd & 0xFF00)), (Bytes)((even & 0xFF) | odd << 8)};
}

/* The whole coordinate of each lane, modulo 256. */
INLINED Bytes walk(int32_t start, Stride stride) {
  Bytes carries = (Bytes)(stride.fraction > (uint8_t)~start);
  return stride.whole + (uint8_t)(start >> FRACTION_BITS) - carries;
}

/* The most tiles that LANES pixels of a ray can enter, after the one that they start in. */
INLINED int most_tiles_entered(Ray ray) {
  enum { TILE_SPAN = TILE_SIZE * FIXED_ONE };
  return ((LANES - 1) * abs(ray.step.x) + TILE_SPAN - 1) / TILE_SPAN +
         ((LANES - 1) * abs(ray.step.y) + TILE_SPAN - 1) / TILE_SPAN;
}

/* A place in a map is one number, Y above X, so that one multiplication moves it and one extraction finds its tile. X
 * is biased to keep it from borrowing from Y. */
INLINED uint64_t place_of(Point point) { return ((uint64_t)point.y << 32) + (uint64_t)point.x; }

INLINED void permute_tiles(const Background *bg, const uint8_t *vram, Ray ray, uint8_t *out, bool wraps) {
  enum { BIAS = 1 << 30 };
  const uint8_t *map = vram + bg->map, *tiles = vram + bg->tiles;
  const int32_t size = bg->width << FRACTION_BITS, tile_bits = size - TILE_SIZE * FIXED_ONE;
  const uint64_t in_map = place_of((Point){tile_bits, tile_bits}), outside = place_of((Point){BIAS - size, -size});
  const uint64_t step = place_of(ray.step);
  const int visits = 1 + most_tiles_entered(ray);
  Stride across = stride_of(ray.step.x), down = stride_of(ray.step.y);
  for (int x = 0; x < SCREEN_WIDTH; x += LANES) {
    Point start = {ray.start.x + x * ray.step.x, ray.start.y + x * ray.step.y};
    Bytes u = walk(start.x, across), v = walk(start.y, down);
    Bytes moved = (u ^ walk(start.x - ray.step.x, across)) | (v ^ walk(start.y - ray.step.y, down));
    __m512i in_tile = (__m512i)(v << 3 | (u & 7)), pixels = _mm512_setzero_si512();
    uint64_t entries = mask_bits(has(moved, 0xF8)) | 1, first = place_of(start) + BIAS;
    /* Each tile that is entered fills the lanes from there on. Idle visits cost less than a count that varies. */
    for (int i = 0; i < visits; i++, entries &= entries - 1) {
      _Alignas(LANES) static const uint8_t clear_tile[TILE_BYTES_8BPP];
      uint64_t place = first + _tzcnt_u64(entries) * step;
      const uint8_t *tile = tiles + map[_pext_u64(place, in_map)] * TILE_BYTES_8BPP;
      if (!wraps) tile = __builtin_unpredictable((place & outside) != 0) ? clear_tile : tile;
      pixels = _mm512_mask_permutexvar_epi8(pixels, entries | -entries, in_tile, (__m512i)load(tile));
    }
    store(out + x, (Bytes)pixels);
  }
}

/* Samples LANES pixels of a bitmap, which is one of colours if `direct` is given: each row that is entered fills the
 * lanes from there on. */
INLINED void permute_rows(Bitmap bitmap, Ray ray, Stride across, Stride down, uint8_t *out, uint8_t *direct) {
  const int width = bitmap.width, height = bitmap.height;
  int least = (ray.start.x + (ray.step.x < 0 ? ray.step.x * (LANES - 1) : 0)) >> FRACTION_BITS,
      top = ray.start.y >> FRACTION_BITS;
  store(out, splat(0));
  if (least <= -LANES || least >= width || top <= -LANES || top >= height + LANES) return;
  int first = least < 0 ? 0 : least, count = width - first < LANES ? width - first : LANES;
  Bytes u = walk(ray.start.x - first * FIXED_ONE, across), v = walk(ray.start.y, down),
        inside = (Bytes)(u < splat(count));
  uint64_t entries = mask_bits((Bytes)(v != walk(ray.start.y - ray.step.y, down))) | 1, shown = 0;
  __m512i low = _mm512_setzero_si512(), high = low;
  for (; entries; entries &= entries - 1) {
    int lane = __builtin_ctzll(entries), y = (ray.start.y + lane * ray.step.y) >> FRACTION_BITS;
    uint64_t lanes = UINT64_MAX << lane;
    shown &= ~lanes;
    if (y < 0 || y >= height) continue;
    shown |= lanes;
    if (direct) {
      const uint8_t *row = bitmap.pixels + 2 * (y * width + first);
      low = _mm512_mask_mov_epi8(low, lanes, (__m512i)look_up_128(row, u + u));
      high = _mm512_mask_mov_epi8(high, lanes, (__m512i)look_up_128(row, u + u + 1));
    } else {
      low = _mm512_mask_permutexvar_epi8(low, lanes, (__m512i)u, (__m512i)load(bitmap.pixels + y * width + first));
    }
  }
  store(out, (Bytes)_mm512_maskz_mov_epi8(shown, (__m512i)(direct ? inside : inside & (Bytes)low)));
  if (!direct) return;
  Colors colors = interleave((Bytes)low, (Bytes)high);
  memcpy(direct, &colors, sizeof colors);
}

/* Samples a line of a bitmap that skips no column and stays in each row for two pixels, or that runs down one column
 * and skips no row. Returns false for any other. */
INLINED bool permute_bitmap(const Background *bg, const uint8_t *vram, Ray ray, uint8_t *out, uint8_t *direct) {
  bool is_direct = bg->kind == BG_DIRECT_BITMAP;
  uint8_t column[COLUMN_BYTES + BLOCK_SIZE];
  Bitmap bitmap = bitmap_along(bg, vram, &ray, column);
  if (abs(ray.step.x) > FIXED_ONE || abs(ray.step.y) > FIXED_ONE / 2) return false;
  Stride across = stride_of(ray.step.x), down = stride_of(ray.step.y);
  for (int x = 0; x < SCREEN_WIDTH; x += LANES) {
    Ray rest = {{ray.start.x + x * ray.step.x, ray.start.y + x * ray.step.y}, ray.step};
    if (is_direct)
      permute_rows(bitmap, rest, across, down, out + x, direct + 2 * x);
    else
      permute_rows(bitmap, rest, across, down, out + x, NULL);
  }
  return true;
}

/* Whether no place in the sprite's box is so far outside its image that, modulo 256, it would seem to be inside. */
INLINED bool can_permute_sprite(const Sprite *sprite, LcdAffine matrix) {
  int reach_x = (abs(matrix.pa) * sprite->box_width + abs(matrix.pb) * sprite->box_height) / 2 / FIXED_ONE + 1;
  int reach_y = (abs(matrix.pc) * sprite->box_width + abs(matrix.pd) * sprite->box_height) / 2 / FIXED_ONE + 1;
  return sprite->is_contiguous && reach_x + sprite->width / 2 < BYTE_RANGE && reach_y + sprite->height / 2 < BYTE_RANGE;
}

/* The pixels at these places in a sprite's image, which lie in the rows from `top` to `bottom`. A block is two tiles
 * side by side, or four of 16 colours. */
INLINED Bytes permute_sprite(const Sprite *sprite, const uint8_t *tiles, Bytes u, Bytes v, int top, int bottom) {
  Bytes inside = (Bytes)((u < sprite->width) & (v < sprite->height)), bytes = {0};
  if (!mask_bits(inside)) return bytes;
  top = top < 0 ? 0 : top & -TILE_SIZE;
  if (bottom >= sprite->height) bottom = sprite->height - 1;
  bool deep = sprite->has_256_colors;
  Bytes in_block = deep ? (u & 8) << 3 | (v & 7) << 3 | (u & 7) : (u & 24) << 2 | (v & 7) << 2 | (u & 7) >> 1;
  Bytes block = pick(inside, (v & 0x38) | (deep ? u >> 4 : u >> 5), splat(0xFF));
  for (int column = 0; column << (5 - deep) < sprite->width; column++) {
    const uint8_t *source = tiles + sprite->tiles + column * BLOCK_SIZE + top / TILE_SIZE * sprite->row_bytes;
    Bytes wanted = splat(column + top);
    for (int row = top; row <= bottom; row += TILE_SIZE, source += sprite->row_bytes, wanted += TILE_SIZE)
      bytes = pick((Bytes)(block == wanted), look_up_128(source, in_block), bytes);
  }
  return deep ? bytes : pick(has(u, 1), bytes >> 4, bytes & 0xF);
}
