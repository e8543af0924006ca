/* Seeded data, and packers for the BIOS's formats, written from GBATEK. */
#pragma once

#include "tests/bios/rig.h"

enum { PLAIN_SIZE = 4096 };

typedef struct {
  uint8_t bytes[9 * PLAIN_SIZE];
  size_t size;
} Packed;

uint32_t next_random(uint32_t *seed);
/* Runs, repeats and noise, as in tiles. */
void make_plain(uint32_t seed, uint8_t plain[PLAIN_SIZE]);

typedef struct {
  uint32_t call, target;
  void (*pack)(const uint8_t *plain, Packed *packed);
} Format;

enum { FORMAT_COUNT = 9 };
extern const Format formats[FORMAT_COUNT];

/* Packs `plain` at SOURCE, and returns the call that unpacks it. */
Request put_packed(Rig *rig, const Format *format, const uint8_t plain[PLAIN_SIZE]);
