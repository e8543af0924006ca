#include "samples/game/maths.h"

static uint32_t random_state;

void random_seed(uint32_t seed) { random_state = seed; }

int random_between(int low, int high) {
  random_state = random_state * 1664525 + 1013904223;
  return low + (int)((random_state >> 16) * (uint32_t)(high - low + 1) >> 16);
}

uint16_t mix_colours(uint16_t from, uint16_t to, int amount, int dither) {
  int mixed = 0;
  for (int shift = 0; shift < 15; shift += 5) {
    mixed |= ((from >> shift & 31) * (ONE - amount) + (to >> shift & 31) * amount + dither) / ONE << shift;
  }
  return (uint16_t)mixed;
}
