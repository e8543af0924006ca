/* The checks that the Classic NES series makes of its cartridge and console. */
#include "samples/cart/chip.h"

enum { MEBIBYTE = 1 << 20, THUMB_MOVE_1 = 0x2001, THUMB_MOVE_2 = 0x2002 };

static NOINLINE unsigned triple(unsigned value) { return 3 * value; }

static void check_mirrors(void) {
  const volatile uint32_t *rom = (const volatile uint32_t *)0x08000000;
  for (unsigned copy = 1; copy < 4; copy++) check(rom[copy * MEBIBYTE / 4 + 0xAC / 4] == rom[0xAC / 4]);
  unsigned (*volatile mirrored)(unsigned) = (unsigned (*)(unsigned))((uintptr_t)triple + MEBIBYTE);
  check(mirrored(14) == 42);
  *(volatile uint32_t *)0x02F00010 = 0x12345678;
  check(*(volatile uint32_t *)0x02000010 == 0x12345678);
}

static void check_pipeline(void) {
  /* strh r1, [r0]; nop; movs r0, #1; bx lr. The store hits the movs, which has already been fetched. */
  static volatile uint16_t code[] = {0x8001, 0x46C0, THUMB_MOVE_1, 0x4770};
  unsigned (*run)(volatile uint16_t *, unsigned) = (unsigned (*)(volatile uint16_t *, unsigned))((uintptr_t)code + 1);
  check(run(&code[2], THUMB_MOVE_2) == 1);
  check(run(&code[2], THUMB_MOVE_2) == 2);
}

/* Starts a DMA with one stmda, which works only if the control word is written last. */
ARM_CODE NOINLINE static void check_store_order(void) {
  static const uint32_t source = 0xC0FFEE;
  static volatile uint32_t destination;
  __asm__ volatile("mov r1, %1; mov r2, %2; mov r3, %3; stmda %0, {r1-r3}; nop; nop"
                   :
                   : "r"(&REG_DMACNT(3)), "r"(&source), "r"(&destination), "r"(DMA_ENABLE | 2)
                   : "r1", "r2", "r3", "memory");
  check(destination == source);
}

static void check_save_chip(void) {
  uint8_t record[RECORD_SIZE];
  SRAM[0] = 0x42;
  check(SRAM[0] != 0x42);
  memset(record, 0x5A, sizeof record);
  chip_write(0, record);
  memset(record, 0, sizeof record);
  chip_read(0, record);
  check(record[RECORD_SIZE - 1] == 0x5A);
}

int main(void) {
  REG_WAITCNT = WAITCNT_SLOW_SAVES;
  check_mirrors();
  check_pipeline();
  check_store_order();
  check_save_chip();
  finish();
}
