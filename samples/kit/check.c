#include "samples/kit/check.h"

#include "samples/kit/bios.h"
#include "samples/kit/registers.h"

static unsigned first_failure;

void check_line(bool holds, unsigned line) {
  if (!holds && !first_failure) first_failure = line;
}

void report(unsigned index, uint32_t value) { ((volatile uint32_t *)REPORT_ADDRESS)[index] = value; }

void finish(void) {
  REG_IME = 0;
  REG_IE = 0;
  for (unsigned channel = 0; channel < 4; channel++) REG_DMACNT(channel) = 0;
  REG_DISPCNT = 0;
  REG_BLDCNT = 0;
  BG_PALETTE[0] = first_failure ? VERDICT_RED : VERDICT_GREEN;
  *(volatile uint32_t *)VERDICT_ADDRESS = first_failure ? first_failure : VERDICT_PASS;
  for (;;) bios_halt();
}
