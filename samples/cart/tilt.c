/* Reports two readings of the tilt sensor, x before y. */
#include "samples/cart/port.h"

enum { READY = 0x80, WAITCNT_SENSOR = 0x0803 };

IWRAM_CODE static void measure(unsigned first_report) {
  SRAM[0x8000] = 0x55;
  SRAM[0x8100] = 0xAA;
  while (!(SRAM[0x8300] & READY)) continue;
  unsigned x = (SRAM[0x8300] & 0xF) << 8 | SRAM[0x8200];
  unsigned y = (SRAM[0x8500] & 0xF) << 8 | SRAM[0x8400];
  check(x >= 0x2AF && x <= 0x480 && y >= 0x2AF && y <= 0x480);
  report(first_report, x);
  report(first_report + 1, y);
}

int main(void) {
  REG_WAITCNT = WAITCNT_SENSOR;
  measure(0);
  wait_frames(FRAMES_BETWEEN_READINGS);
  measure(2);
  finish();
}
