/* Two machines swap 10,000 checked words. Report 0 counts those that came right. */
#include "samples/link/port.h"

enum { WORDS = 10000, CHANGE_OVER_TIME = 5000 };

int main(void) {
  unsigned seat = take_seat(), right = 0;
  REG_SIOCNT = SIO_32_BITS | SIO_SO;
  delay(CHANGE_OVER_TIME);
  for (unsigned round = 0; round < WORDS; round++) {
    uint32_t word = normal_exchange(SIO_32_BITS | SIO_2_MHZ | (seat == 0 ? SIO_MASTER : 0), word_for(seat, round));
    right += word == word_for(seat ^ 1, round);
    report(0, right);
  }
  check(right == WORDS);
  finish();
}
