#include "samples/link/port.h"

enum { CHILD_TIME = 3000, SETTLING_TIME = 20000 };

volatile unsigned serial_interrupts;

static void count_interrupt(void) { serial_interrupts++; }
void count_serial_interrupts(void) { irq_enable(IRQ_SERIAL, count_interrupt); }

void stopwatch_start(void) {
  REG_TMCNT_H(0) = REG_TMCNT_H(1) = 0;
  REG_TMCNT_H(1) = TIMER_ENABLE | TIMER_CASCADE;
  REG_TMCNT_H(0) = TIMER_ENABLE;
}

unsigned stopwatch_read(void) {
  for (;;) {
    unsigned high = REG_TMCNT_L(1), low = REG_TMCNT_L(0);
    if (high == REG_TMCNT_L(1)) return high << 16 | low;
  }
}

void delay(unsigned cycles) {
  stopwatch_start();
  while (stopwatch_read() < cycles) continue;
}

void multi_player_exchange(uint16_t word) {
  REG_SIOMLT_SEND = word;
  if (REG_SIOCNT & SIO_SI) {
    while (!(REG_SIOCNT & SIO_BUSY)) continue;
  } else {
    delay(CHILD_TIME);
    stopwatch_start();
    REG_SIOCNT |= SIO_BUSY;
  }
  while (REG_SIOCNT & SIO_BUSY) continue;
}

unsigned take_seat(void) {
  REG_SIOCNT = SIO_MULTI_PLAYER | SIO_115200_BAUD;
  REG_RCNT = 0;
  delay(SETTLING_TIME);
  while (!(REG_SIOCNT & SIO_ALL_READY)) continue;
  if (!(REG_SIOCNT & SIO_SI)) delay(4 * SETTLING_TIME);
  multi_player_exchange(0);
  return REG_SIOCNT >> 4 & 3;
}

uint32_t normal_exchange(unsigned control, uint32_t word) {
  REG_SIOCNT = control | SIO_SO;
  if (control & SIO_32_BITS)
    REG_SIODATA32 = word;
  else
    REG_SIODATA8 = (uint8_t)word;

  if (control & SIO_MASTER) {
    while (REG_SIOCNT & SIO_SI) continue;
  } else {
    REG_SIOCNT = control | SIO_BUSY;
  }
  REG_SIOCNT = control | SIO_SO | SIO_BUSY;
  while (REG_SIOCNT & SIO_BUSY) continue;
  return control & SIO_32_BITS ? REG_SIODATA32 : (uint8_t)REG_SIODATA8;
}
