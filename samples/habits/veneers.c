/* Calls that go through a stub: one `bx rN` shared by many callers, with targets in both states and in RAM. */
#include "samples/habits/rounds.h"

typedef uint32_t Function(uint32_t value);

uint32_t apply_five_times(uint32_t value, Function *function);
Function rotate_then_increment, increment;

uint32_t increment(uint32_t value) { return value + 1; }
ARM_CODE static uint32_t twice(uint32_t value) { return 2 * value; }
IWRAM_CODE static uint32_t invert(uint32_t value) { return ~value; }
ARM_CODE IWRAM_CODE static uint32_t thrice(uint32_t value) { return 3 * value; }

static void round(uint32_t number) {
  static Function *const functions[] = {increment, twice, invert, thrice};
  for (unsigned i = 0; i < 100; i++, number = scramble(number)) {
    const uint32_t expected[] = {number + 5, number * 32, ~number, number * 243};
    check(apply_five_times(number, functions[number >> 30]) == expected[number >> 30]);
    check(rotate_then_increment(number) == (number >> 8 | number << 24) + 1);
  }
}

int main(void) { play_rounds(round); }
