/* The kernels for AVX-512 with VBMI, whose byte permutes look up 64 colours at once. */
enum { LANES = 64, GROUP = 4 };

#include <immintrin.h>

#include "hw/ppu/kernels/table.h"

KERNEL uint64_t mask_bits(Bytes mask) { return _mm512_movepi8_mask((__m512i)mask); }

KERNEL Bytes reverse(Bytes bytes) { return (Bytes)_mm512_permutexvar_epi8((__m512i)~byte_lanes(), (__m512i)bytes); }

KERNEL Ints gather(const uint8_t *base, Ints offsets) {
  return (Ints)_mm512_i32gather_epi32((__m512i)offsets, base, 1);
}

/* Bytes of `low` followed by `high`; the top bit of an index is ignored. */
KERNEL Bytes permute(Bytes low, Bytes high, Bytes indices) {
  return (Bytes)_mm512_permutex2var_epi8((__m512i)low, (__m512i)indices, (__m512i)high);
}

KERNEL Bytes look_up_128(const uint8_t *table, Bytes indices) {
  return permute(load(table), load(table + LANES), indices);
}

KERNEL Bytes look_up_256(const uint8_t *table, Bytes indices) {
  return pick((Bytes)(indices >= 128), look_up_128(table + 128, indices), look_up_128(table, indices));
}

KERNEL Colors look_up(const Palette *palette, Bytes indices, Bytes is_obj, bool any_obj) {
  Bytes low = look_up_256(palette->low, indices), high = look_up_256(palette->high, indices);
  if (any_obj) {
    low = pick(is_obj, look_up_256(palette->low + PALETTE_COLORS, indices), low);
    high = pick(is_obj, look_up_256(palette->high + PALETTE_COLORS, indices), high);
  }
  Bytes interleave = byte_lanes() >> 1 | (byte_lanes() & 1) * LANES;
  return (Colors){{(Words)permute(low, high, interleave), (Words)permute(low, high, interleave + WORD_LANES)}};
}

const Kernels kernels_avx512 = KERNEL_TABLE("avx512");
