/* The kernels for AVX2. */
enum { LANES = 32, GROUP = 4 };
#define LOOKS_UP_GROUPS
#define HAS_BYTE_SHUFFLES

#include <immintrin.h>

#include "hw/ppu/kernels/table.h"

INLINED Bytes pick(Bytes mask, Bytes yes, Bytes no) {
  return (Bytes)_mm256_blendv_epi8((__m256i)no, (__m256i)yes, (__m256i)mask);
}

INLINED uint64_t mask_bits(Bytes mask) { return (uint32_t)_mm256_movemask_epi8((__m256i)mask); }

INLINED Bytes reverse(Bytes bytes) {
  __m256i within_halves = _mm256_shuffle_epi8((__m256i)bytes, (__m256i)(~byte_lanes() & 15));
  return (Bytes)_mm256_permute2x128_si256(within_halves, within_halves, 1);
}

INLINED Ints gather(const uint8_t *base, Ints offsets) {
  return (Ints)_mm256_i32gather_epi32((const int *)base, (__m256i)offsets, 1);
}

INLINED Chunk shuffle_chunk(Chunk table, Chunk places) {
  return (Chunk)_mm_shuffle_epi8((__m128i)table, (__m128i)places);
}

/* Gathers are slow on many of these processors. But a line takes its colours from few banks of 16, and a shuffle looks
 * up a byte of each in one bank; an index with its top bit set gives 0. */
enum { BANK_COLORS = 16, BANK_SHIFT = 4 };

INLINED Bytes shuffle(Bytes table, Bytes indices) {
  return (Bytes)_mm256_shuffle_epi8((__m256i)table, (__m256i)indices);
}

INLINED Bytes load_bank(const uint8_t *bytes) {
  return (Bytes)_mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)bytes));
}

INLINED Colors interleave_in_halves(Bytes low, Bytes high) {
  return (Colors){{(Words)_mm256_unpacklo_epi8((__m256i)low, (__m256i)high),
                   (Words)_mm256_unpackhi_epi8((__m256i)low, (__m256i)high)}};
}

/* A bit for each bank of one of the palettes that a wanted pixel is in. */
INLINED unsigned banks_used(const Query *query, bool in_obj) {
  const uint64_t powers = 0x8040201008040201;
  const Bytes low_bit = (Bytes)(Quads){powers, 0, powers, 0}, high_bit = (Bytes)(Quads){0, powers, 0, powers};
  Bytes low = {0}, high = {0};
  UNROLLED for (size_t i = 0; i < GROUP; i++) {
    Bytes banks = query->indices[i] >> BANK_SHIFT;
    if (query->any_obj) banks |= in_obj ? ~query->is_obj[i] : query->is_obj[i];
    if (query->is_partial) banks |= ~query->wanted[i];
    low |= shuffle(low_bit, banks);
    high |= shuffle(high_bit, banks);
  }
  Colors sets = interleave_in_halves(low, high);
  Quads quads = (Quads)(sets.half[0] | sets.half[1]);
  uint64_t set = quads[0] | quads[1] | quads[2] | quads[3];
  set |= set >> 32;
  return (uint16_t)(set | set >> 16);
}

INLINED void look_up_palette(const Palette *palette, const Query *query, bool in_obj, Bytes *low, Bytes *high) {
  UNROLLED for (size_t i = 0; i < GROUP; i++) low[i] = high[i] = splat(0);
  for (unsigned banks = banks_used(query, in_obj); banks; banks &= banks - 1) {
    unsigned first = (unsigned)__builtin_ctz(banks) * BANK_COLORS, entry = first + (in_obj ? PALETTE_COLORS : 0);
    Bytes low_bytes = load_bank(palette->low + entry), high_bytes = load_bank(palette->high + entry);
    UNROLLED for (size_t i = 0; i < GROUP; i++) {
      Bytes places =
          (Bytes)_mm256_adds_epu8((__m256i)(query->indices[i] ^ (uint8_t)first), (__m256i)splat(0x80 - BANK_COLORS));
      low[i] |= shuffle(low_bytes, places);
      high[i] |= shuffle(high_bytes, places);
    }
  }
}

INLINED void look_up_group(const Palette *palette, const Query *query, Colors *colors) {
  Bytes low[GROUP], high[GROUP], any_obj = {0};
  look_up_palette(palette, query, false, low, high);
  UNROLLED for (size_t i = 0; query->any_obj && i < GROUP; i++) any_obj |= query->is_obj[i];
  if (mask_bits(any_obj)) {
    Bytes obj_low[GROUP], obj_high[GROUP];
    look_up_palette(palette, query, true, obj_low, obj_high);
    UNROLLED for (size_t i = 0; i < GROUP; i++) {
      low[i] = pick(query->is_obj[i], obj_low[i], low[i]);
      high[i] = pick(query->is_obj[i], obj_high[i], high[i]);
    }
  }
  UNROLLED for (size_t i = 0; i < GROUP; i++) {
    Colors mixed = interleave_in_halves(low[i], high[i]);
    colors[i].half[0] = (Words)_mm256_permute2x128_si256((__m256i)mixed.half[0], (__m256i)mixed.half[1], 0x20);
    colors[i].half[1] = (Words)_mm256_permute2x128_si256((__m256i)mixed.half[0], (__m256i)mixed.half[1], 0x31);
  }
}

const Kernels kernels_avx2 = KERNEL_TABLE("avx2");
