#include "samples/cart/chip.h"

void chip_probe(void) {}
void chip_prepare(void) {}

IWRAM_CODE void chip_read(uint32_t offset, uint8_t record[RECORD_SIZE]) {
  for (unsigned i = 0; i < RECORD_SIZE; i++) record[i] = SRAM[offset + i];
}

void chip_write(uint32_t offset, const uint8_t record[RECORD_SIZE]) {
  for (unsigned i = 0; i < RECORD_SIZE; i++) SRAM[offset + i] = record[i];
  check(SRAM[CHIP_SIZE + offset] == record[0]); /* the chip repeats through its 64 KiB */
}
