/* The kernels for AVX2. */
enum { LANES = 32, GROUP = 2 };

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

INLINED Colors look_up(const Palette *palette, Bytes indices, Bytes is_obj, bool any_obj) {
  const uint8_t *table = (const uint8_t *)palette->colors;
  BytePerWord halves[2];
  memcpy(halves, &indices, sizeof indices);
  Colors colors;
  UNROLLED for (size_t i = 0; i < 2; i++) {
    Words entries = __builtin_convertvector(halves[i], Words) & 0xFF;
    if (any_obj) entries |= widen_mask(is_obj, i) & PALETTE_COLORS;
    Ints offsets = (Ints)(entries + entries);
    Ints even = gather(table, offsets & 0xFFFF), odd = gather(table, offsets >> 16);
    colors.half[i] = (Words)_mm256_blend_epi16((__m256i)even, _mm256_slli_epi32((__m256i)odd, 16), 0xAA);
  }
  return colors;
}

const Kernels kernels_avx2 = KERNEL_TABLE("avx2");
