#include "runtime/saves/cards.h"

#include "runtime/support/file.h"

#include <string.h>

enum { CARD_FILE_LIMIT = 1 << 20, OLD_HEADER_SIZE = 12, OLD_HEADER_SAVING = DOTCODE_FRAGMENT_DATA - OLD_HEADER_SIZE };

/* Places in the header of a strip's data. */
enum {
  PRIMARY_TYPE = 0x03,
  STRIP_SIZE = 0x06,
  STRIP_TYPE = 0x0E,
  DATA_CHECKSUM = 0x13,
  HEADER_CHECKSUM = 0x2E,
  GLOBAL_CHECKSUM = 0x2F,
};

typedef struct {
  bool is_long;
  uint8_t blocks, fragments;
  uint8_t dotcode_type; /* the second byte of a raw strip */
} Length;

static const Length lengths[] = {
    {true, DOTCODE_LONG_BLOCKS, DOTCODE_LONG_FRAGMENTS, 3},
    {false, DOTCODE_SHORT_BLOCKS, DOTCODE_SHORT_FRAGMENTS, 2},
};

static size_t data_size(const Length *length) { return (size_t)length->fragments * DOTCODE_FRAGMENT_DATA; }

static void put_big_endian(uint8_t *at, size_t value) {
  at[0] = (uint8_t)(value >> 8);
  at[1] = (uint8_t)value;
}

static void add_checksums(uint8_t *data, size_t size) {
  size_t halfwords = 0;
  for (size_t i = DOTCODE_FRAGMENT_DATA; i < size; i += 2) halfwords += (size_t)(data[i] << 8 | data[i + 1]);
  put_big_endian(data + DATA_CHECKSUM, ~halfwords);
  uint8_t sum = 0;
  for (size_t i = 0; i < GLOBAL_CHECKSUM; i++) sum += data[i];
  for (size_t fragment = DOTCODE_FRAGMENT_DATA; fragment < size; fragment += DOTCODE_FRAGMENT_DATA) {
    uint8_t parity = 0;
    for (size_t i = 0; i < DOTCODE_FRAGMENT_DATA; i++) parity ^= data[fragment + i];
    sum += parity;
  }
  data[GLOBAL_CHECKSUM] = ~sum;
}

/* The oldest .bin files keep only the twelve bytes of the header that vary. */
static void add_old_strip(Cards *cards, const uint8_t *file, const Length *length) {
  static const uint8_t kept[OLD_HEADER_SIZE] = {0x0D, 0x0C, 0x10, 0x11, 0x26, 0x27, 0x28, 0x29, 0x2A, 0x2B, 0x2C, 0x2D};
  uint8_t data[DOTCODE_LONG_FRAGMENTS * DOTCODE_FRAGMENT_DATA] = {
      [0x01] = 0x30, 0x01, [0x05] = 0x01, [0x0A] = 0x10, 0x12, [0x12] = 0x10, [0x15] = 0x19, [0x19] = 0x08, 'N', 'I',
      'N',           'T',  'E',           'N',           'D',  'O',           [0x23] = 0x22, [0x25] = 0x09};
  size_t payload = data_size(length) - DOTCODE_FRAGMENT_DATA;
  data[PRIMARY_TYPE] = length->is_long ? 2 : 1;
  data[STRIP_TYPE] = length->is_long ? 1 : 2;
  put_big_endian(data + STRIP_SIZE, payload);
  for (size_t i = 0; i < OLD_HEADER_SIZE; i++) {
    data[kept[i]] = file[i];
    data[HEADER_CHECKSUM] ^= file[i];
  }
  memcpy(data + DOTCODE_FRAGMENT_DATA, file + OLD_HEADER_SIZE, payload);
  add_checksums(data, data_size(length));
  Strip strip;
  dotcode_encode(&strip, data, length->is_long);
  VECTOR_PUSH(&cards->strips, strip);
}

/* Reads a strip of a given length from the start of `data`, if one is there, and returns the bytes that it took. */
static size_t read_strip(Strip *strip, const uint8_t *data, size_t size, const Length *length) {
  size_t raw_size = (size_t)length->blocks * DOTCODE_BLOCK_BYTES;
  size_t payload = data_size(length) - DOTCODE_FRAGMENT_DATA;
  if (size < data_size(length)) return 0;
  bool says_raw = data[0] == 0 && data[1] == length->dotcode_type;
  bool says_data =
      data[1] == DOTCODE_FRAGMENT_DATA && (size_t)(data[STRIP_SIZE] << 8 | data[STRIP_SIZE + 1]) == payload;
  if (size == raw_size || (says_raw && size > raw_size)) {
    *strip = (Strip){.blocks = length->blocks};
    memcpy(strip->raw, data, raw_size);
    return raw_size;
  }
  if (size != data_size(length) && !says_data) return 0;
  dotcode_encode(strip, data, length->is_long);
  return data_size(length);
}

static size_t add_strip(Cards *cards, const uint8_t *data, size_t size) {
  for (size_t i = 0; i < COUNT_OF(lengths); i++) {
    Strip strip;
    size_t taken = read_strip(&strip, data, size, &lengths[i]);
    if (!taken) continue;
    VECTOR_PUSH(&cards->strips, strip);
    return taken;
  }
  return 0;
}

bool cards_decode(Cards *cards, const char *name, const uint8_t *data, size_t size, Error *error) {
  for (size_t i = 0; i < COUNT_OF(lengths); i++) {
    if (size != data_size(&lengths[i]) - OLD_HEADER_SAVING) continue;
    add_old_strip(cards, data, &lengths[i]);
    return true;
  }
  size_t before = cards->strips.count;
  size_t at = 0;
  for (size_t taken = 1; taken && at < size; at += taken) taken = add_strip(cards, data + at, size - at);
  if (size && at == size) return true;
  cards->strips.count = before;
  return error_set(error,
                   "%s: its %zu bytes are not e-Reader dot codes; a strip is 1872 or 2912 bytes in a .raw file, and "
                   "1344 or 2112 in a .bin file",
                   name, size);
}

bool cards_read(Cards *cards, const char *path, Error *error) {
  Bytes bytes;
  if (!file_read(path, CARD_FILE_LIMIT, &bytes, error)) return false;
  bool decoded = cards_decode(cards, path, bytes.data, bytes.size, error);
  free(bytes.data);
  return decoded;
}

void cards_free(Cards *cards) {
  free(cards->strips.items);
  *cards = (Cards){0};
}

void cards_feed(Cards *cards, Gba *gba) {
  if (cards->next < cards->strips.count && ereader_insert(&gba->cart.ereader, &cards->strips.items[cards->next]))
    cards->next++;
}
