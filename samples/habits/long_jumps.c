/* A Thumb `b` reaches only 2 KiB, so a long function saves LR and jumps about with `bl`. */
#include "samples/habits/rounds.h"

enum { STEPS = 150 };

uint32_t hailstone(uint32_t start, unsigned steps);

static void round(uint32_t number) {
  for (unsigned i = 0; i < 8; i++, number = scramble(number)) {
    uint32_t start = number >> 12, expected = start;
    for (unsigned step = 0; step < STEPS && expected != 1; step++)
      expected = expected & 1 ? 3 * expected + 1 : expected / 2;
    check(hailstone(start, STEPS) == expected);
  }
}

int main(void) { play_rounds(round); }
