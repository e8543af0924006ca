/* Checks that the chip is blank or holds one whole save, reports its generation, and saves the next. */
#include "samples/cart/chip.h"
#include "samples/cart/pattern.h"

#define QUOTE(text) #text
#define ID_STRING(text) QUOTE(text)
#ifdef ID
__attribute__((used)) static const char id[] WORD_ALIGNED = ID_STRING(ID);
#endif
#ifdef SECOND_ID
__attribute__((used)) static const char second_id[] WORD_ALIGNED = ID_STRING(SECOND_ID);
#endif

enum { BLANK = 0xFF };

static void fill(uint8_t *record, unsigned generation, uint32_t offset) {
  for (unsigned i = 0; i < RECORD_SIZE; i++)
    record[i] = generation == BLANK ? BLANK : pattern_byte(generation, offset + i);
}

static void verify(unsigned generation) {
  uint8_t expected[RECORD_SIZE];
  uint8_t found[RECORD_SIZE];
  for (uint32_t offset = 0; offset < CHIP_SIZE; offset += pattern_stride(CHIP_SIZE)) {
    fill(expected, generation, offset);
    chip_read(offset, found);
    check(memcmp(expected, found, RECORD_SIZE) == 0);
  }
}

int main(void) {
  uint8_t record[RECORD_SIZE];
  REG_WAITCNT = WAITCNT_SLOW_SAVES;
  chip_probe();
  chip_read(0, record);
  unsigned generation = record[0];
  verify(generation);
  if (generation == BLANK) generation = 0;
  report(REPORT_GENERATION, generation++);

  chip_prepare();
  for (uint32_t offset = 0; offset < CHIP_SIZE; offset += pattern_stride(CHIP_SIZE)) {
    fill(record, generation, offset);
    chip_write(offset, record);
  }
  verify(generation);
  finish();
}
