/* The dot codes of e-Reader cards: from the data of a strip to its raw bytes, and from those to printed dots. */
#pragma once

#include "hw/types.h"

enum {
  DOTCODE_BLOCK_BYTES = 104,
  DOTCODE_SHORT_BLOCKS = 18,
  DOTCODE_LONG_BLOCKS = 28,
  DOTCODE_FRAGMENT_DATA = 48,
  DOTCODE_SHORT_FRAGMENTS = 0x1C,
  DOTCODE_LONG_FRAGMENTS = 0x2C,
  DOTCODE_BLOCK_WIDTH = 35, /* in dots, from one sync mark to the next */
  DOTCODE_HEIGHT = 40,
};

typedef struct {
  uint8_t blocks; /* DOTCODE_SHORT_BLOCKS or DOTCODE_LONG_BLOCKS; 0 for no strip */
  uint8_t raw[DOTCODE_LONG_BLOCKS * DOTCODE_BLOCK_BYTES];
} Strip;

/* Adds block headers and error correction to the fragments of a short or a long strip, and interleaves them. */
void dotcode_encode(Strip *strip, const uint8_t *data, bool is_long);

/* Whether a dot is black. (0, 0) is the top left corner of the first sync mark; all around the strip is white. */
bool dotcode_dot(const Strip *strip, int x, int y);
