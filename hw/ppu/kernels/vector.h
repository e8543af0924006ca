/* Vectors of LANES bytes, in the compiler's own notation. The file that includes this defines LANES first, and
 * afterwards the few operations, declared at the end, that the notation cannot express. */
#pragma once

#include <string.h>

#include "hw/ppu/kernels.h"

#define UNROLLED _Pragma("GCC unroll 16")

enum { WORD_LANES = LANES / 2, INT_LANES = LANES / 4, CHUNK_BYTES = 16 };

/* A mask is a vector with all or none of the bits of each lane set. */
typedef uint8_t Bytes __attribute__((vector_size(LANES)));
typedef uint16_t Words __attribute__((vector_size(LANES)));
typedef int32_t Ints __attribute__((vector_size(LANES)));
typedef uint64_t Quads __attribute__((vector_size(LANES)));
typedef int8_t BytePerWord __attribute__((vector_size(WORD_LANES)));
typedef uint8_t BytePerInt __attribute__((vector_size(INT_LANES)));
typedef uint16_t WordPerInt __attribute__((vector_size(2 * INT_LANES)));
typedef uint8_t Chunk __attribute__((vector_size(CHUNK_BYTES)));

/* A word for each lane of Bytes. */
typedef struct {
  Words half[2];
} Colors;

INLINED Bytes load(const void *from) {
  Bytes bytes;
  memcpy(&bytes, from, sizeof bytes);
  return bytes;
}

INLINED void store(void *to, Bytes bytes) { memcpy(to, &bytes, sizeof bytes); }
INLINED Bytes splat(uint8_t value) { return (Bytes){0} + value; }

INLINED Words pick_words(Words mask, Words yes, Words no) { return (mask & yes) | (~mask & no); }
INLINED Bytes nonzero(Bytes bytes) { return (Bytes)(bytes != 0); }
INLINED Bytes has(Bytes bytes, uint8_t bits) { return nonzero(bytes & bits); }

INLINED Bytes byte_lanes(void) {
  Bytes lanes = {0};
#pragma GCC unroll 64
  for (int i = 0; i < LANES; i++) lanes[i] = i;
  return lanes;
}

INLINED Ints int_lanes(void) {
  Ints lanes = {0};
  UNROLLED for (int i = 0; i < INT_LANES; i++) lanes[i] = i;
  return lanes;
}

/* One half of a mask of bytes, as a mask of words. */
INLINED Words widen_mask(Bytes mask, size_t half) {
  if (LANES == CHUNK_BYTES) { /* for WebAssembly, the compiler would convert lane by lane */
    Words words;
    Chunk doubled =
        half ? __builtin_shufflevector(mask, mask, 8, 8, 9, 9, 10, 10, 11, 11, 12, 12, 13, 13, 14, 14, 15, 15)
             : __builtin_shufflevector(mask, mask, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7);
    memcpy(&words, &doubled, sizeof doubled);
    return words;
  }
  BytePerWord halves[2];
  memcpy(halves, &mask, sizeof mask);
  return __builtin_convertvector(halves[half], Words);
}

INLINED void store_low_bytes(uint8_t *to, Ints values) {
  BytePerInt bytes = __builtin_convertvector(values, BytePerInt);
  memcpy(to, &bytes, sizeof bytes);
}

INLINED void store_low_words(uint8_t *to, Ints values) {
  WordPerInt words = __builtin_convertvector(values, WordPerInt);
  memcpy(to, &words, sizeof words);
}

INLINED void store_narrowed(uint8_t *to, Words values) {
  BytePerWord bytes = __builtin_convertvector(values, BytePerWord);
  memcpy(to, &bytes, sizeof bytes);
}

/* A mask of the lanes that are at least 0 and less than `limit`. */
INLINED Ints within(Ints values, int32_t limit) { return (values >= 0) & (values < limit); }

/* The lanes of `yes` that are in a mask, and the rest from `no`. */
INLINED Bytes pick(Bytes mask, Bytes yes, Bytes no);
/* A bit for each lane of a mask. */
INLINED uint64_t mask_bits(Bytes mask);
INLINED Bytes reverse(Bytes bytes);
/* The four bytes at each offset. */
INLINED Ints gather(const uint8_t *base, Ints offsets);

/* The byte at each offset. */
INLINED Words gather_bytes(const uint8_t *base, Words offsets) {
  Words bytes = {0};
  if (LANES == CHUNK_BYTES) {
    UNROLLED for (int i = 0; i < WORD_LANES; i++) bytes[i] = base[offsets[i]];
    return bytes;
  }
  WordPerInt halves[2];
  memcpy(halves, &offsets, sizeof halves);
  UNROLLED for (int i = 0; i < 2; i++) halves[i] =
      __builtin_convertvector(gather(base, __builtin_convertvector(halves[i], Ints)), WordPerInt);
  memcpy(&bytes, halves, sizeof bytes);
  return bytes & 0xFF;
}

#ifdef HAS_BYTE_SHUFFLES
/* The byte of `table` at each place. A place with its top bit set gives 0. */
INLINED Chunk shuffle_chunk(Chunk table, Chunk places);
#endif

/* GROUP vectors of pixels to find the colours of: from the BG palette or, in the lanes of `is_obj` and only if
 * `any_obj`, from the OBJ palette. With `is_partial`, only the lanes of `wanted` matter. */
typedef struct {
  Bytes indices[GROUP], is_obj[GROUP], wanted[GROUP];
  bool any_obj, is_partial;
} Query;

#ifdef LOOKS_UP_GROUPS
INLINED void look_up_group(const Palette *palette, const Query *query, Colors *colors);
#else
INLINED Colors look_up(const Palette *palette, Bytes indices, Bytes is_obj, bool any_obj);

INLINED void look_up_group(const Palette *palette, const Query *query, Colors *colors) {
  UNROLLED for (size_t i = 0; i < GROUP; i++) {
    bool is_wanted = !query->is_partial || mask_bits(query->wanted[i]);
    colors[i] = is_wanted ? look_up(palette, query->indices[i], query->is_obj[i], query->any_obj) : (Colors){0};
  }
}
#endif
