/* Reports two readings of the gyro, and rumbles between them. */
#include "samples/cart/port.h"

enum { START = 1, CLOCK = 2, DATA = 4, MOTOR = 8, STREAM_BITS = 16 };

static unsigned measure(void) {
  uint16_t motor = GPIO_DATA & MOTOR;
  GPIO_DATA = motor | START | CLOCK;
  GPIO_DATA = motor | CLOCK;
  unsigned value = 0;
  for (unsigned i = 0; i < STREAM_BITS; i++) {
    value = value << 1 | ((GPIO_DATA & DATA) != 0);
    GPIO_DATA = motor;
    GPIO_DATA = motor | CLOCK;
  }
  check(value > 0 && value < 0xFFF);
  return value;
}

int main(void) {
  GPIO_CONTROL = 1;
  GPIO_DIRECTION = START | CLOCK | MOTOR;
  report(0, measure());
  GPIO_DATA = MOTOR | CLOCK;
  wait_frames(FRAMES_BETWEEN_READINGS);
  report(1, measure());
  GPIO_DATA = CLOCK;
  finish();
}
