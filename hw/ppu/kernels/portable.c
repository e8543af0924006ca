/* The kernels for any processor, on the 16-byte vectors that all 64-bit ones have. */
enum { LANES = 16, GROUP = 2 };
#if defined(__wasm_simd128__) || defined(__aarch64__)
#define HAS_BYTE_SHUFFLES
#endif

#include "hw/ppu/kernels/table.h"

INLINED Bytes reverse(Bytes bytes) {
  return __builtin_shufflevector(bytes, bytes, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
}

INLINED Ints gather(const uint8_t *base, Ints offsets) {
  Ints values = {0};
  UNROLLED for (int i = 0; i < INT_LANES; i++) {
    int32_t value;
    memcpy(&value, base + offsets[i], sizeof value);
    values[i] = value;
  }
  return values;
}

#ifdef __aarch64__
#include <arm_neon.h>

INLINED Chunk shuffle_chunk(Chunk table, Chunk places) {
  return (Chunk)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)places);
}
#endif

#ifdef __wasm_simd128__
#include "hw/ppu/kernels/simd128.h"
#else
INLINED Bytes pick(Bytes mask, Bytes yes, Bytes no) { return (mask & yes) | (~mask & no); }

INLINED uint64_t mask_bits(Bytes mask) {
  /* The product collects the low bit of each byte in its top byte. */
  const uint64_t low_bits = 0x0101010101010101, collect = 0x0102040810204080;
  uint64_t halves[2];
  memcpy(halves, &mask, sizeof mask);
  return (halves[0] & low_bits) * collect >> 56 | (halves[1] & low_bits) * collect >> 56 << 8;
}

INLINED Colors look_up(const Palette *palette, Bytes indices, Bytes is_obj, bool any_obj) {
  Colors colors = {0};
  UNROLLED for (int i = 0; i < LANES; i++) {
    unsigned bank = any_obj ? (is_obj[i] & 1) * PALETTE_COLORS : 0;
    colors.half[i / WORD_LANES][i % WORD_LANES] = palette->colors[bank + indices[i]];
  }
  return colors;
}
#endif

const Kernels kernels_portable = KERNEL_TABLE("portable");
