/* The operations that WebAssembly has instructions for, and that the compiler would otherwise do lane by lane. */
#pragma once

#include <wasm_simd128.h>

#include "hw/ppu/kernels/vector.h"

INLINED Bytes pick(Bytes mask, Bytes yes, Bytes no) {
  return (Bytes)wasm_v128_bitselect((v128_t)yes, (v128_t)no, (v128_t)mask);
}

INLINED uint64_t mask_bits(Bytes mask) { return wasm_i8x16_bitmask((v128_t)mask); }

INLINED Chunk shuffle_chunk(Chunk table, Chunk places) {
  return (Chunk)wasm_i8x16_swizzle((v128_t)table, (v128_t)places);
}

INLINED Colors interleave(Bytes low, Bytes high) {
  return (Colors){
      {(Words)__builtin_shufflevector(low, high, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23),
       (Words)__builtin_shufflevector(low, high, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31)}};
}

/* There is no gather. Whole addresses are made in the vectors, so that each lane needs only to be taken out and loaded.
 */
INLINED Words fetch_colors(const Palette *palette, Words entries) {
  v128_t base = wasm_i32x4_splat((int32_t)(uintptr_t)palette->colors), offsets = (v128_t)(entries + entries);
  v128_t places[] = {wasm_u32x4_extend_low_u16x8(offsets) + base, wasm_u32x4_extend_high_u16x8(offsets) + base};
  Words colors = {0};
  UNROLLED for (int i = 0; i < WORD_LANES; i++) colors[i] =
      *(const uint16_t *)(uintptr_t)places[i / INT_LANES][i % INT_LANES];
  return colors;
}

INLINED Colors look_up(const Palette *palette, Bytes indices, Bytes is_obj, bool any_obj) {
  Colors entries = interleave(indices, any_obj ? is_obj & 1 : splat(0));
  return (Colors){{fetch_colors(palette, entries.half[0]), fetch_colors(palette, entries.half[1])}};
}
