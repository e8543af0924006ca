/* Keeps pictures of the RAM around executed code: as few as will show every run in its surroundings. */
#pragma once

#include "runtime/coverage/coverage.h"

enum { IMAGE_BANKS = RAM_SIZE / COVERAGE_IMAGE_SIZE, IMAGE_WORDS = COVERAGE_IMAGE_SIZE / 4 };

typedef struct {
  uint8_t *images[COVERAGE_IMAGES_PER_BANK];
  uint32_t code_words[COVERAGE_IMAGES_PER_BANK];
  unsigned count;
  bool ran[IMAGE_WORDS]; /* which words of the latest image are known to have run */
} ImageBank;

/* All zeros is an empty one. */
typedef struct {
  ImageBank banks[IMAGE_BANKS];
} Album;

/* Code not seen before has run at this part of Memory.ram. If `is_variant`, it took the same path with other bytes. */
void album_note(Album *album, const uint8_t *ram, uint32_t offset, uint32_t size, bool is_variant);
/* Hands the images over. */
void album_finish(Album *album, Coverage *coverage);
