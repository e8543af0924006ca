#include "tests/bios/pack.h"

#include <string.h>

uint32_t next_random(uint32_t *seed) {
  *seed = *seed * 1664525 + 1013904223;
  return *seed ^ *seed >> 15;
}

void make_plain(uint32_t seed, uint8_t plain[PLAIN_SIZE]) {
  for (uint32_t at = 0; at < PLAIN_SIZE;) {
    uint32_t kind = next_random(&seed) % 3, distance = kind == 0 ? 1 : 1 + next_random(&seed) % (at + 1);
    for (uint32_t length = 1 + next_random(&seed) % 24; length && at < PLAIN_SIZE; length--, at++)
      plain[at] = kind == 2 || distance > at ? next_random(&seed) & 0x3F : plain[at - distance];
  }
}

static void put(Packed *packed, uint32_t value, unsigned size) {
  memcpy(packed->bytes + packed->size, &value, size);
  packed->size += size;
}

static void begin(Packed *packed, uint8_t type) {
  packed->size = 0;
  put(packed, PLAIN_SIZE << 8 | type, 4);
}

/* A distance of 1 is left out, as video memory cannot take it. */
static size_t longest_match(const uint8_t *plain, size_t at, size_t *best_distance) {
  size_t best = 0;
  for (size_t distance = 2; distance <= at; distance++) {
    size_t length = 0;
    while (length < 18 && at + length < PLAIN_SIZE && plain[at + length] == plain[at + length - distance]) length++;
    if (length <= best) continue;
    best = length;
    *best_distance = distance;
  }
  return best;
}

static void pack_lz77(const uint8_t *plain, Packed *packed) {
  begin(packed, 0x10);
  for (size_t at = 0; at < PLAIN_SIZE;) {
    uint8_t *flags = packed->bytes + packed->size;
    put(packed, 0, 1);
    for (unsigned flag = 0x80; flag && at < PLAIN_SIZE; flag >>= 1) {
      size_t distance = 0, length = longest_match(plain, at, &distance);
      if (length < 3) {
        put(packed, plain[at++], 1);
        continue;
      }
      *flags |= flag;
      put(packed, (uint32_t)((length - 3) << 4 | (distance - 1) >> 8), 1);
      put(packed, (uint32_t)distance - 1, 1);
      at += length;
    }
  }
}

static size_t run_at(const uint8_t *plain, size_t at) {
  size_t length = 1;
  while (length < 130 && at + length < PLAIN_SIZE && plain[at + length] == plain[at]) length++;
  return length;
}

static void pack_run_length(const uint8_t *plain, Packed *packed) {
  begin(packed, 0x30);
  for (size_t at = 0, length; at < PLAIN_SIZE; at += length) {
    length = run_at(plain, at);
    if (length >= 3) {
      put(packed, (uint32_t)(plain[at] << 8 | 0x80 | (length - 3)), 2);
      continue;
    }
    while (length < 128 && at + length < PLAIN_SIZE && run_at(plain, at + length) < 3) length++;
    put(packed, (uint32_t)length - 1, 1);
    for (size_t i = 0; i < length; i++) put(packed, plain[at + i], 1);
  }
}

static void pack_differences(const uint8_t *plain, Packed *packed, unsigned width) {
  begin(packed, (uint8_t)(0x80 | width));
  for (uint32_t at = 0, last = 0, unit = 0; at < PLAIN_SIZE; at += width, last = unit) {
    memcpy(&unit, plain + at, width);
    put(packed, unit - last, width);
  }
}

static void pack_byte_differences(const uint8_t *plain, Packed *packed) { pack_differences(plain, packed, 1); }
static void pack_halfword_differences(const uint8_t *plain, Packed *packed) { pack_differences(plain, packed, 2); }

/* A comb for a tree: the unit n is n ones and a zero, and the last has no zero. */
static void pack_comb(const uint8_t *plain, Packed *packed, unsigned unit_bits, unsigned units) {
  begin(packed, (uint8_t)(0x20 | unit_bits));
  put(packed, units - 1, 1);
  for (unsigned unit = 0; unit + 1 < units; unit++) put(packed, unit << 8 | (unit + 2 < units ? 0x80 : 0xC0), 2);
  put(packed, units - 1, 1);

  uint32_t word = 0, bits = 0;
  for (unsigned position = 0; position < 8 * PLAIN_SIZE; position += unit_bits) {
    unsigned unit = bit_field(plain[position / 8], position % 8, unit_bits);
    for (unsigned i = 0; i <= unit && i + 1 < units; i++) {
      word = word << 1 | (i < unit);
      if (++bits % 32 == 0) put(packed, word, 4);
    }
  }
  put(packed, word << (-bits % 32), 4);
}

static void pack_huffman_4(const uint8_t *plain, Packed *packed) { pack_comb(plain, packed, 4, 16); }
static void pack_huffman_8(const uint8_t *plain, Packed *packed) { pack_comb(plain, packed, 8, 64); }

const Format formats[FORMAT_COUNT] = {
    {SWI_LZ77_WRAM, TARGET, pack_lz77},
    {SWI_LZ77_VRAM, VIDEO_RAM, pack_lz77},
    {SWI_HUFFMAN, VIDEO_RAM, pack_huffman_4},
    {SWI_HUFFMAN, FAST_RAM, pack_huffman_8},
    {SWI_RUN_LENGTH_WRAM, FAST_RAM, pack_run_length},
    {SWI_RUN_LENGTH_VRAM, VIDEO_RAM, pack_run_length},
    {SWI_UNFILTER_8_WRAM, TARGET, pack_byte_differences},
    {SWI_UNFILTER_8_VRAM, VIDEO_RAM, pack_byte_differences},
    {SWI_UNFILTER_16, TARGET, pack_halfword_differences},
};

Request put_packed(Rig *rig, const Format *format, const uint8_t plain[PLAIN_SIZE]) {
  Packed packed;
  format->pack(plain, &packed);
  rig_put(rig, SOURCE, packed.bytes, packed.size);
  return REQUEST(format->call, SOURCE, .r1 = format->target);
}
