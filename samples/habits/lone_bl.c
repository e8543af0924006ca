/* The halves of a Thumb `bl` are instructions of their own, and the second alone is a cheap call to a register. */
#include "samples/habits/rounds.h"

uint32_t call_twice(uint32_t value, uint32_t (*function)(uint32_t value));
uint32_t halves_apart(uint32_t value);

static uint32_t add_nine(uint32_t value) { return value + 9; }
IWRAM_CODE static uint32_t times_five(uint32_t value) { return value * 5; }

static void round(uint32_t number) {
  for (unsigned i = 0; i < 100; i++, number = scramble(number)) {
    check(call_twice(number, add_nine) == number + 18);
    check(call_twice(number, times_five) == number * 25);
    check(halves_apart(number) == 2 * number + 1 + 110 + 10);
  }
}

int main(void) { play_rounds(round); }
