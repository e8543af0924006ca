/* Checks the kit itself: start-up, sections, overlays, the compiler's routines and interrupts. */
#include "samples/kit/kit.h"

static volatile int32_t in_iwram = -1000;
static volatile unsigned vblanks;
EWRAM_DATA static volatile uint32_t in_ewram = 0x89ABCDEF;
EWRAM_BSS static volatile uint32_t cleared[4];

ARM_CODE IWRAM_CODE static int32_t tripled(int32_t number) { return 3 * number; }
EWRAM_CODE static int32_t negated(int32_t number) { return -number; }
OVERLAY_CODE(0) static int32_t incremented(int32_t number) { return number + 1; }
ARM_CODE OVERLAY_CODE(2) static int32_t halved(int32_t number) { return number / 2; }

static void count_vblank(void) { vblanks++; }

static void check_sections(void) {
  check(in_iwram == -1000 && in_ewram == 0x89ABCDEF && !vblanks && !cleared[3]);
  check(tripled(in_iwram) == -3000 && (uintptr_t)tripled >> 24 == 3);
  check(negated(in_iwram) == 1000 && (uintptr_t)negated >> 24 == 2);
  overlay_load(0);
  check(incremented(in_iwram) == -999);
  overlay_load(2);
  check(halved(in_iwram) == -500);
}

static void check_arithmetic(void) {
  volatile int32_t seven = 7;
  volatile unsigned forty = 40;
  volatile int64_t wide = -0x123456789;
  check(in_iwram / seven == -142 && in_iwram % seven == -6 && in_iwram / -seven == 142);
  check(in_ewram / forty == 0x89ABCDEF / 40 && in_ewram % forty == 0x89ABCDEF % 40);
  check(wide * seven == -0x123456789 * 7);
  check(wide >> seven == -0x2468AD0 && (uint64_t)wide >> forty == 0xFFFFFF);
  check((uint64_t)wide << seven == 0xFFFFFF6E5D4C3B80 && (uint64_t)wide << forty == 0xBA98770000000000);
  check(bios_div(in_iwram, seven) == -142 && bios_mod(in_iwram, seven) == -6 && bios_sqrt(1764) == 42);
}

static void check_memory(void) {
  char text[] = "a little text that the compiler copies";
  memmove(text + 2, text, 8);
  memset(text + 10, '.', 3);
  check(memcmp(text, "a a little... that", 18) == 0);
}

int main(void) {
  check_sections();
  check_arithmetic();
  check_memory();
  irq_enable(IRQ_VBLANK, count_vblank);
  for (unsigned i = 0; i < 3; i++) bios_vblank_intr_wait();
  check(vblanks == 3);
  finish();
}
