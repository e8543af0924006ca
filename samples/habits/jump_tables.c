/* `switch` as the compilers of the day wrote it: a jump that writes the PC from a table. */
#include "samples/habits/rounds.h"

uint32_t switch_by_mov(unsigned which, uint32_t value);
uint32_t thumb_unrolled(unsigned count, uint32_t value);
uint32_t arm_switch(unsigned which, uint32_t value);

static void round(uint32_t number) {
  for (unsigned i = 0; i < 100; i++, number = scramble(number)) {
    unsigned which = number >> 29;
    const uint32_t thumb_cases[] = {number + 17, ~(number << 3), ~number, 0, number >> 7, number * number, 0, 0};
    const uint32_t arm_cases[] = {number + 17, ~(number << 3), ~number, number >> 1, 0, 0, 0, 0};
    check(switch_by_mov(which, number) == thumb_cases[which]);
    check(thumb_unrolled(which, number) == number + 3 * which);
    check(arm_switch(which, number) == arm_cases[which]);
  }
}

int main(void) { play_rounds(round); }
