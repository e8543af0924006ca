#include "samples/cart/chip.h"
#include "samples/cart/pattern.h"

#define DACS ((volatile uint16_t *)(0x0A000000 - CHIP_SIZE))

enum { PROGRAM = 0x10, ERASE = 0x20, IDENTIFY = 0x90, CONFIRM = 0xD0, READ_DATA = 0xFF };
enum { READY = 0x80, BLOCK_SIZE = 0x10000, MAX_POLLS = 50000 };

static void run(uint32_t offset, uint16_t command, uint16_t operand, unsigned report_index) {
  DACS[offset / 2] = command;
  DACS[offset / 2] = operand;
  unsigned polls = 0;
  while (DACS[0] != READY && polls < MAX_POLLS) polls++;
  check(polls > 0 && polls < MAX_POLLS);
  report(report_index, polls);
  DACS[0] = READ_DATA;
}

void chip_probe(void) {
  DACS[0] = IDENTIFY;
  report(REPORT_CHIP_ID, (uint32_t)DACS[1] << 16 | DACS[0]);
  DACS[0] = READ_DATA;
}

void chip_prepare(void) {
  for (uint32_t offset = 0; offset < CHIP_SIZE; offset += BLOCK_SIZE) run(offset, ERASE, CONFIRM, REPORT_ERASE_POLLS);
}

void chip_read(uint32_t offset, uint8_t record[RECORD_SIZE]) {
  for (unsigned i = 0; i < RECORD_SIZE; i++) record[i] = ((volatile uint8_t *)DACS)[offset + i];
}

void chip_write(uint32_t offset, const uint8_t record[RECORD_SIZE]) {
  for (unsigned i = 0; i < RECORD_SIZE; i += 2)
    run(offset + i, PROGRAM, (uint16_t)(record[i] | record[i + 1] << 8), REPORT_WRITE_POLLS);
}
