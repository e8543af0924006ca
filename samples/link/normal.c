/* Two machines swap bytes and words in normal mode, at both rates, and each takes a turn at driving the clock. */
#include "samples/link/port.h"

enum { ROUNDS = 32, CHANGE_OVER_TIME = 5000 };

int main(void) {
  static const uint16_t kinds[] = {SIO_8_BITS, SIO_8_BITS | SIO_2_MHZ, SIO_32_BITS, SIO_32_BITS | SIO_2_MHZ};
  unsigned seat = take_seat(), round = 0;
  count_serial_interrupts();
  for (unsigned master = 0; master < 2; master++) {
    REG_SIOCNT = SIO_SO;
    delay(CHANGE_OVER_TIME);
    for (unsigned kind = 0; kind < COUNT_OF(kinds); kind++) {
      unsigned control = kinds[kind] | SIO_IRQ | (seat == master ? SIO_MASTER : 0);
      uint32_t mask = control & SIO_32_BITS ? UINT32_MAX : UINT8_MAX;
      for (unsigned i = 0; i < ROUNDS; i++, round++)
        check(normal_exchange(control, word_for(seat, round)) == (word_for(seat ^ 1, round) & mask));
    }
  }
  check(serial_interrupts == round);
  finish();
}
