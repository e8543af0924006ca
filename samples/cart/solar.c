/* Reports two readings of the solar sensor: the clocks until its flag rises. */
#include "samples/cart/port.h"

enum { CLOCK = 1, RESET = 2, FLAG = 8, OUTPUTS = 7, TIMEOUT = 0x100 };

static unsigned measure(void) {
  GPIO_CONTROL = 1;
  GPIO_DIRECTION = OUTPUTS;
  GPIO_DATA = RESET;
  GPIO_DATA = 0;
  unsigned level = 0;
  for (; level < TIMEOUT; level++) {
    GPIO_DATA = CLOCK;
    GPIO_DATA = 0;
    if (GPIO_DATA & FLAG) break;
  }
  check(level < TIMEOUT);
  return level;
}

int main(void) {
  report(0, measure());
  check(GPIO_DIRECTION == OUTPUTS && GPIO_CONTROL == 1);
  wait_frames(FRAMES_BETWEEN_READINGS);
  report(1, measure());
  finish();
}
