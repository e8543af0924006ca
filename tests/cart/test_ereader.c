/* Cards from files to the pictures that a game takes of them, against libmgba's pictures. */
#include "runtime/saves/cards.h"
#include "samples/cart/pictures.h"
#include "tests/cart/bench.h"
#include "tests/cart/oracle.h"

enum {
  SHORT_BIN = 1344,
  LONG_BIN = 2112,
  SHORT_RAW = 1872,
  LONG_RAW = 2912,
  OLD_SHORT_BIN = 1308,
  OLD_LONG_BIN = 2076
};
enum { PICTURES_SIZE = PICTURE_COUNT * PICTURE_LINES * PICTURE_LINE_BYTES };

static void fill(uint8_t *data, size_t size, unsigned seed) {
  for (size_t i = 0; i < size; i++) data[i] = (uint8_t)(rand_r(&seed) >> 8);
}

static void make_bin(uint8_t *data, size_t size) {
  fill(data, size, (unsigned)size);
  const uint8_t header[] = {0x00, 0x30, 0x01, 0x02, 0x00, 0x01, (uint8_t)((size - 48) >> 8), (uint8_t)(size - 48)};
  memcpy(data, header, sizeof header);
}

static Cards read_cards(const uint8_t *data, size_t size) {
  Cards cards = {0};
  Error error;
  if (!cards_decode(&cards, "card", data, size, &error)) fail_msg("%s", error.message);
  return cards;
}

/* The lower half of a strip's last block carries no data, so a .bin file does not say what is printed there. */
static bool shows_unused_dots(uint32_t offset, unsigned blocks) {
  enum { STRIP_LEFT = 576, PICTURE_STEP = 210, BLOCK_PIXELS = 105, FIRST_UNUSED_LINE = 76 };
  unsigned line = offset / PICTURE_LINE_BYTES;
  unsigned right_edge = line / PICTURE_LINES * PICTURE_STEP + 8 * (PICTURE_LINE_BYTES - offset % PICTURE_LINE_BYTES);
  return line % PICTURE_LINES >= FIRST_UNUSED_LINE && right_edge > STRIP_LEFT + (blocks - 1) * BLOCK_PIXELS;
}

static void expect_same_pictures(const uint8_t *file, size_t size) {
  Sample *sample = sample_open("cart_ereader");
  Cards cards = read_cards(file, size);
  cards_feed(&cards, &sample->machine->gba);
  sample_expect_pass(sample->machine, ENOUGH_FRAMES);
  Oracle *oracle = oracle_open(&sample->game, NULL);
  oracle_insert_card(oracle, file, size);
  oracle_expect_pass(oracle);
  unsigned dots = 0;
  for (uint32_t i = 0; i < PICTURES_SIZE; i += 4) {
    if (size != LONG_RAW && size != SHORT_RAW && shows_unused_dots(i, cards.strips.items[0].blocks)) continue;
    uint32_t pixels = bus_peek(&sample->machine->gba, PICTURES_ADDRESS + i, 4);
    uint32_t expected = oracle_read(oracle, PICTURES_ADDRESS + i);
    if (pixels != expected)
      fail_msg("%zu bytes: picture %u, line %u, byte %u: %08X is not %08X", size,
               i / PICTURE_LINE_BYTES / PICTURE_LINES, i / PICTURE_LINE_BYTES % PICTURE_LINES, i % PICTURE_LINE_BYTES,
               pixels, expected);
    dots += (unsigned)__builtin_popcount(pixels);
  }
  assert_true(dots > 50000);
  assert_int_equal(sample_report(sample->machine, 0), 0x00220030); /* camera registers, read back */
  oracle_close(oracle);
  cards_free(&cards);
  sample_close(sample);
}

static void raw_cards_look_as_they_do_under_mgba(void **state) {
  (void)state;
  uint8_t file[LONG_RAW];
  fill(file, sizeof file, 1);
  expect_same_pictures(file, LONG_RAW);
  expect_same_pictures(file, SHORT_RAW);
}

static void bin_cards_get_the_same_error_correction_as_under_mgba(void **state) {
  (void)state;
  uint8_t file[LONG_BIN];
  make_bin(file, LONG_BIN);
  expect_same_pictures(file, LONG_BIN);
  make_bin(file, SHORT_BIN);
  expect_same_pictures(file, SHORT_BIN);
}

static void old_bin_cards_get_the_same_header_as_under_mgba(void **state) {
  (void)state;
  uint8_t file[OLD_LONG_BIN];
  fill(file, sizeof file, 2);
  expect_same_pictures(file, OLD_LONG_BIN);
  /* libmgba's picture of a short one differs, so that is held to GBATEK. */
  static const uint8_t header[] = {0x00, 0x30, 0x01, 0x01, 0x00, 0x01, 0x05, 0x10};
  Cards cards = read_cards(file, OLD_SHORT_BIN);
  const uint8_t *raw = cards.strips.items[0].raw;
  assert_int_equal(raw[1], 2);
  for (size_t i = 0; i < sizeof header; i++) {
    size_t place = i * DOTCODE_SHORT_FRAGMENTS;
    assert_int_equal(raw[place + 2 * (place / 102 + 1)], header[i]);
  }
  cards_free(&cards);
}

static void the_strips_of_a_file_are_scanned_in_turn(void **state) {
  (void)state;
  uint8_t file[LONG_BIN + SHORT_BIN];
  make_bin(file, LONG_BIN);
  make_bin(file + LONG_BIN, SHORT_BIN);
  Cards cards = read_cards(file, sizeof file);
  Sample *sample = sample_open("cart_ereader");
  Gba *gba = &sample->machine->gba;
  cards_feed(&cards, gba);
  cards_feed(&cards, gba);
  assert_int_equal(gba->cart.ereader.strip.blocks, DOTCODE_LONG_BLOCKS);
  sample_expect_pass(sample->machine, ENOUGH_FRAMES);
  cards_feed(&cards, gba);
  assert_int_equal(gba->cart.ereader.strip.blocks, DOTCODE_SHORT_BLOCKS);
  cards_free(&cards);
  sample_close(sample);
}

static void a_file_of_another_size_is_refused(void **state) {
  (void)state;
  uint8_t file[LONG_BIN + 1] = {0};
  make_bin(file, LONG_BIN);
  Cards cards = {0};
  Error error;
  assert_false(cards_decode(&cards, "card.bin", file, sizeof file, &error));
  assert_mentions(error.message, "card.bin: its 2113 bytes are not e-Reader dot codes");
  assert_int_equal(cards.strips.count, 0);
  cards_free(&cards);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(raw_cards_look_as_they_do_under_mgba),
      cmocka_unit_test(bin_cards_get_the_same_error_correction_as_under_mgba),
      cmocka_unit_test(old_bin_cards_get_the_same_header_as_under_mgba),
      cmocka_unit_test(the_strips_of_a_file_are_scanned_in_turn),
      cmocka_unit_test(a_file_of_another_size_is_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
