#include "hw/cart/dotcode.h"

#include <string.h>

enum {
  PARITY_BYTES = 16,
  FIELD_POLYNOMIAL = 0x187,
  FIRST_ROOT = 0x78,
  FRAGMENT_BYTES = DOTCODE_FRAGMENT_DATA + PARITY_BYTES,
  HEADER_DATA = 8,
  HEADER_BYTES = HEADER_DATA + PARITY_BYTES,
  BLOCK_HEADER = 2, /* each block starts with this much of the header */
  BLOCK_PAYLOAD = DOTCODE_BLOCK_BYTES - BLOCK_HEADER,
  SHORT_FIRST_ADDRESS = 1,
  LONG_FIRST_ADDRESS = 25,
};

/* Rows and columns of a block, counted from the corner of its upper left sync mark. */
enum {
  MARK_SIZE = 5,
  MARK_CENTRE = 2,
  LOWER_MARK_ROW = DOTCODE_HEIGHT - MARK_SIZE,
  FIRST_SHORT_ROW = 4,
  SHORT_ROWS = 3,
  SHORT_COLUMN = 7,
  SHORT_DOTS = 26,
  FIRST_LONG_ROW = FIRST_SHORT_ROW + SHORT_ROWS,
  LONG_ROWS = 26,
  LONG_COLUMN = 3,
  LONG_DOTS = 34,
  LAST_ADDRESS_ROW = FIRST_LONG_ROW + 24,
};

static uint8_t field_multiply(uint8_t a, uint8_t b) {
  unsigned product = 0;
  for (int bit = 7; bit >= 0; bit--) {
    product = product << 1 ^ (bit_set(product, 7) ? FIELD_POLYNOMIAL : 0);
    if (bit_set(b, (unsigned)bit)) product ^= a;
  }
  return (uint8_t)product;
}

/* The Reed-Solomon generator, from its highest coefficient. */
static void make_generator(uint8_t generator[PARITY_BYTES + 1]) {
  uint8_t root = 1;
  for (unsigned i = 0; i < FIRST_ROOT; i++) root = field_multiply(root, 2);
  memset(generator, 0, PARITY_BYTES + 1);
  generator[0] = 1;
  for (unsigned degree = 1; degree <= PARITY_BYTES; degree++, root = field_multiply(root, 2))
    for (unsigned i = degree; i > 0; i--) generator[i] ^= field_multiply(generator[i - 1], root);
}

/* Appends the remainder of the data by the generator, inverted. */
static void append_parity(uint8_t *bytes, size_t size, const uint8_t *generator) {
  uint8_t remainder[PARITY_BYTES + 1] = {0};
  for (size_t i = 0; i < size; i++) {
    uint8_t factor = bytes[i] ^ remainder[0];
    for (unsigned j = 0; j < PARITY_BYTES; j++)
      remainder[j] = remainder[j + 1] ^ field_multiply(factor, generator[j + 1]);
  }
  for (unsigned j = 0; j < PARITY_BYTES; j++) bytes[size + j] = ~remainder[j];
}

static uint8_t first_address(const Strip *strip) {
  return strip->blocks == DOTCODE_LONG_BLOCKS ? LONG_FIRST_ADDRESS : SHORT_FIRST_ADDRESS;
}

void dotcode_encode(Strip *strip, const uint8_t *data, bool is_long) {
  *strip = (Strip){.blocks = is_long ? DOTCODE_LONG_BLOCKS : DOTCODE_SHORT_BLOCKS};
  uint8_t fragments = is_long ? DOTCODE_LONG_FRAGMENTS : DOTCODE_SHORT_FRAGMENTS;
  uint8_t generator[PARITY_BYTES + 1];
  make_generator(generator);

  uint8_t header[HEADER_BYTES] = {0, is_long ? 3 : 2, 0, first_address(strip), FRAGMENT_BYTES, PARITY_BYTES,
                                  0, fragments};
  append_parity(header, HEADER_DATA, generator);
  for (size_t block = 0; block < strip->blocks; block++)
    memcpy(strip->raw + block * DOTCODE_BLOCK_BYTES, header + block * BLOCK_HEADER % HEADER_BYTES, BLOCK_HEADER);

  for (size_t index = 0; index < fragments; index++) {
    uint8_t fragment[FRAGMENT_BYTES];
    memcpy(fragment, data + index * DOTCODE_FRAGMENT_DATA, DOTCODE_FRAGMENT_DATA);
    append_parity(fragment, DOTCODE_FRAGMENT_DATA, generator);
    for (size_t i = 0; i < FRAGMENT_BYTES; i++) {
      size_t place = i * fragments + index;
      strip->raw[place / BLOCK_PAYLOAD * DOTCODE_BLOCK_BYTES + BLOCK_HEADER + place % BLOCK_PAYLOAD] = fragment[i];
    }
  }
}

/* An address bar is a number with its own error correction. */
static uint16_t address_code(unsigned address) {
  enum { STEP = 0x769, ZERO = 0x3FF };
  unsigned code = ZERO;
  for (unsigned i = 1; i <= address; i++) {
    code ^= (i & -i) * STEP;
    if (i % 8 == 0) code ^= STEP;
    if (i % 16 == 0) code ^= STEP * 2;
    if (i % 32 == 0) code ^= STEP * 4 ^ STEP;
  }
  return (uint16_t)code;
}

static bool mark_dot(int column, int row) {
  bool side = column == 0 || column == MARK_SIZE - 1;
  bool end = row == 0 || row == MARK_SIZE - 1;
  return row < MARK_SIZE && !(side && end);
}

static bool address_dot(unsigned address, int row) {
  if (row == FIRST_LONG_ROW) return true;
  int bit = LAST_ADDRESS_ROW - row;
  return bit >= 0 && bit < 16 && bit_set(address_code(address), (unsigned)bit);
}

/* Two runs of six dots between the centres of the sync marks. */
static bool timing_dot(int column) {
  enum { FIRST_RUN = 8, SECOND_RUN = 21, RUN_WIDTH = 11 };
  int along = column - (column < SECOND_RUN ? FIRST_RUN : SECOND_RUN);
  return along >= 0 && along < RUN_WIDTH && along % 2 == 0;
}

/* The number of a data dot within its block, or -1. */
static int data_dot_number(int column, int row) {
  int long_rows = row < FIRST_LONG_ROW ? 0 : row - FIRST_LONG_ROW;
  bool is_long = row >= FIRST_LONG_ROW && long_rows < LONG_ROWS;
  if (long_rows > LONG_ROWS) long_rows = LONG_ROWS;
  int short_rows = row - FIRST_SHORT_ROW - long_rows;
  int along = column - (is_long ? LONG_COLUMN : SHORT_COLUMN);
  if (short_rows < 0 || short_rows >= 2 * SHORT_ROWS || along < 0 || along >= (is_long ? LONG_DOTS : SHORT_DOTS))
    return -1;
  return short_rows * SHORT_DOTS + long_rows * LONG_DOTS + along;
}

/* Four bits are printed as five dots, so that no more than two in a row are black. */
static bool data_dot(const uint8_t *block, int number) {
  static const uint8_t patterns[16] = {0x00, 0x01, 0x02, 0x12, 0x04, 0x05, 0x06, 0x16,
                                       0x08, 0x09, 0x0A, 0x14, 0x0C, 0x0D, 0x11, 0x10};
  uint8_t byte = block[number / 10];
  return bit_set(patterns[number % 10 < 5 ? byte >> 4 : byte & 0xF], (unsigned)(4 - number % 5));
}

bool dotcode_dot(const Strip *strip, int x, int y) {
  if (!strip->blocks || x < 0 || y < 0 || y >= DOTCODE_HEIGHT) return false;
  int mark = x / DOTCODE_BLOCK_WIDTH;
  int from_mark = x % DOTCODE_BLOCK_WIDTH;
  if (mark > strip->blocks) return false;
  if (from_mark < MARK_SIZE && mark_dot(from_mark, y >= LOWER_MARK_ROW ? y - LOWER_MARK_ROW : y)) return true;
  if (from_mark == MARK_CENTRE) return address_dot(first_address(strip) + (unsigned)mark, y);

  int block = from_mark < MARK_CENTRE ? mark - 1 : mark;
  if (block < 0 || block >= strip->blocks) return false;
  int column = x - block * DOTCODE_BLOCK_WIDTH;
  if (y % LOWER_MARK_ROW == MARK_CENTRE) return timing_dot(column);
  int number = data_dot_number(column, y);
  return number >= 0 && data_dot(strip->raw + (size_t)block * DOTCODE_BLOCK_BYTES, number);
}
