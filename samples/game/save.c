#include "samples/game/save.h"

#include "samples/kit/kit.h"

enum { SIGNATURE = 0x574F4C47, AT_SIGNATURE = 0, AT_SCORE = 4, AT_CHECK = 8 };

/* Emulators and flash cartridges look for this to learn what memory a game saves in. */
__attribute__((used)) static const char save_type[] WORD_ALIGNED = "SRAM_V113";

/* SRAM has an 8-bit bus. */
static uint32_t read_word(unsigned offset) {
  uint32_t word = 0;
  for (unsigned i = 0; i < 4; i++) word |= (uint32_t)SRAM[offset + i] << 8 * i;
  return word;
}

static void write_word(unsigned offset, uint32_t word) {
  for (unsigned i = 0; i < 4; i++) SRAM[offset + i] = (uint8_t)(word >> 8 * i);
}

unsigned high_score_load(void) {
  uint32_t score = read_word(AT_SCORE);
  return read_word(AT_SIGNATURE) == SIGNATURE && read_word(AT_CHECK) == ~score ? score : 0;
}

void high_score_save(unsigned score) {
  write_word(AT_SIGNATURE, SIGNATURE);
  write_word(AT_SCORE, score);
  write_word(AT_CHECK, ~score);
}
