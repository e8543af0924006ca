/* On this CPU `pop {pc}` cannot return to ARM, so interworking code returns by `pop {rN}; bx rN`. */
#include "samples/habits/rounds.h"

uint32_t fibonacci(unsigned index);
uint32_t sum_of_four(uint32_t a, uint32_t b, uint32_t c, uint32_t d);
uint32_t add_57100(uint32_t value);

ARM_CODE IWRAM_CODE static uint32_t called_from_arm(unsigned index) { return add_57100(fibonacci(index)) + 1; }

static void round(uint32_t number) {
  uint32_t expected = 0, next = 1;
  for (unsigned index = 0; index < 12; index++) {
    check(fibonacci(index) == expected);
    check(called_from_arm(index) == expected + 57101);
    check(sum_of_four(number, index, expected, next) == number + index + expected + next);
    next += expected;
    expected = next - expected;
  }
}

int main(void) { play_rounds(round); }
