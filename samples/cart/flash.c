/* A driver for every listed flash chip; the ID says which it is. */
#include "samples/cart/chip.h"
#include "samples/cart/pattern.h"

enum { ERASE_CHIP = 0x10, ERASE_SECTOR = 0x30, ERASE = 0x80, IDENTIFY = 0x90, PROGRAM = 0xA0, BANK = 0xB0, END = 0xF0 };
enum { ATMEL = 0x3D1F, BANK_SIZE = 0x10000, SECTOR_SIZE = 0x1000, ERASED = 0xFF, MAX_POLLS = 50000 };

static unsigned chip_id;

static void command_at(uint32_t address, uint8_t value) {
  SRAM[0x5555] = 0xAA;
  SRAM[0x2AAA] = 0x55;
  SRAM[address] = value;
}

static void command(uint8_t value) { command_at(0x5555, value); }

IWRAM_CODE static uint8_t peek(uint32_t address) { return SRAM[address]; }

IWRAM_CODE static void await(uint32_t address, uint8_t value, unsigned report_index) {
  unsigned polls = 0;
  while (SRAM[address] != value && polls < MAX_POLLS) polls++;
  check(polls < MAX_POLLS);
  report(report_index, polls);
}

static uint32_t select_bank(uint32_t offset) {
  if (CHIP_SIZE > BANK_SIZE) {
    command(BANK);
    SRAM[0] = (uint8_t)(offset / BANK_SIZE);
  }
  return offset % BANK_SIZE;
}

void chip_probe(void) {
  command(IDENTIFY);
  chip_id = peek(1) << 8 | peek(0);
  command(END);
  report(REPORT_CHIP_ID, chip_id);
  uint8_t before = peek(0);
  SRAM[0] = ~before; /* without a command, nothing is written */
  check(peek(0) == before);
}

/* The first save erases the chip, and later ones its sectors. Atmel's pages erase themselves. */
void chip_prepare(void) {
  if (peek(select_bank(0)) == ERASED) {
    command(ERASE);
    command(ERASE_CHIP);
    await(0, ERASED, REPORT_ERASE_POLLS);
    return;
  }
  for (uint32_t offset = 0; offset < CHIP_SIZE && chip_id != ATMEL; offset += SECTOR_SIZE) {
    uint32_t address = select_bank(offset);
    command(ERASE);
    command_at(address, ERASE_SECTOR);
    await(address, ERASED, REPORT_ERASE_POLLS);
    check(peek(address + RECORD_SIZE - 1) == ERASED);
  }
}

void chip_read(uint32_t offset, uint8_t record[RECORD_SIZE]) {
  uint32_t address = select_bank(offset);
  for (unsigned i = 0; i < RECORD_SIZE; i++) record[i] = peek(address + i);
}

void chip_write(uint32_t offset, const uint8_t record[RECORD_SIZE]) {
  uint32_t address = select_bank(offset);
  for (unsigned i = 0; i < RECORD_SIZE; i++) {
    if (chip_id != ATMEL || i == 0) command(PROGRAM);
    SRAM[address + i] = record[i];
    if (chip_id != ATMEL || i == RECORD_SIZE - 1) await(address + i, record[i], REPORT_WRITE_POLLS);
  }
}
