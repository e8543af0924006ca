/* Two to four machines swap words in multi-player mode at every rate. Report 0 is the seat, and report 1 the number of
 * machines. */
#include "samples/link/port.h"

enum { ROUNDS = 8, WORD_BITS = 18, MOST_OVERHEAD = 1500 };

static void check_round(unsigned seat, unsigned seats, unsigned round, unsigned bit_cycles) {
  multi_player_exchange((uint16_t)word_for(seat, round));
  if (seat == 0) check(stopwatch_read() - seats * WORD_BITS * bit_cycles < MOST_OVERHEAD);
  for (unsigned other = 0; other < 4; other++)
    check(REG_SIOMULTI(other) == (other < seats ? (uint16_t)word_for(other, round) : UINT16_MAX));
  check((REG_SIOCNT & (SIO_ERROR | SIO_ALL_READY)) == SIO_ALL_READY);
}

int main(void) {
  static const uint16_t bit_cycles[] = {1747, 436, 291, 145};
  unsigned seat = take_seat(), seats = 0, round = 0;
  while (seats < 4 && REG_SIOMULTI(seats) == 0) seats++;
  report(0, seat);
  report(1, seats);
  count_serial_interrupts();
  for (unsigned rate = 0; rate < COUNT_OF(bit_cycles); rate++) {
    REG_SIOCNT = SIO_MULTI_PLAYER | SIO_IRQ | rate;
    for (unsigned i = 0; i < ROUNDS; i++) check_round(seat, seats, round++, bit_cycles[rate]);
  }
  check(serial_interrupts == round);
  finish();
}
