/* Save libraries copy their inner loops onto the stack, to stay off the cartridge's bus while they read it. So the same
 * code runs at many addresses, and the same address holds other code, or data, a moment later. */
#include "samples/habits/rounds.h"

enum { RECORD_SIZE = 64, ROUTINE_HALFWORDS = 16 };

typedef unsigned Routine(uint8_t *buffer, const volatile uint8_t *save, unsigned size);
Routine read_save, verify_save;
extern const char read_save_end[], verify_save_end[];

WORD_ALIGNED __attribute__((used)) static const char save_type[] = "SRAM_V113";

NOINLINE static unsigned run_on_stack(Routine *routine, const char *end, uint8_t *buffer) {
  volatile uint16_t copy[ROUTINE_HALFWORDS];
  const uint16_t *code = CODE_OF(routine);
  for (unsigned i = 0; code + i < (const uint16_t *)end; i++) copy[i] = code[i];
  return THUMB_AT(Routine, copy)(buffer, SRAM, RECORD_SIZE);
}

NOINLINE static void save_and_load(uint32_t number, unsigned depth) {
  uint8_t record[RECORD_SIZE], loaded[RECORD_SIZE] = {0};
  if (depth > 0) save_and_load(~number, depth - 1);
  for (unsigned i = 0; i < RECORD_SIZE; i++, number = scramble(number)) SRAM[i] = record[i] = number >> 24;
  run_on_stack(read_save, read_save_end, loaded);
  check(memcmp(loaded, record, RECORD_SIZE) == 0);
  check(run_on_stack(verify_save, verify_save_end, record) == 0);
  record[number >> 26] ^= 1;
  check(run_on_stack(verify_save, verify_save_end, record) == 1);
}

static void round(uint32_t number) { save_and_load(number, number >> 30); }

int main(void) { play_rounds(round); }
