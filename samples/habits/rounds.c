#include "samples/habits/rounds.h"

enum { ROUNDS = 60, TIMER_PERIOD = 5003 };

void play_rounds(void (*round)(uint32_t number)) {
  REG_WAITCNT = WAITCNT_FAST;
  /* An odd period makes interrupts land all over the code under test. */
  REG_TMCNT_L(3) = -TIMER_PERIOD;
  REG_TMCNT_H(3) = TIMER_ENABLE | TIMER_IRQ;
  irq_enable(IRQ_VBLANK | IRQ_TIMER3, NULL);
  uint32_t number = 1;
  for (unsigned i = 0; i < ROUNDS; i++) {
    number = scramble(number);
    round(number);
    bios_vblank_intr_wait();
  }
  irq_disable(IRQ_TIMER3);
  finish();
}
