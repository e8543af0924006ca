/* Fixed-point helpers. */
#pragma once

#include "samples/kit/kit.h"

enum { ONE = 256, TURN = 256 };

/* From -ONE to ONE: each half of the TURN is a parabola. */
static inline int sine(unsigned angle) {
  int along = (int)(angle % (TURN / 2));
  int height = along * (TURN / 2 - along) >> 4;
  return angle & TURN / 2 ? -height : height;
}

static inline int absolute(int number) { return number < 0 ? -number : number; }

static inline int clamp(int number, int low, int high) {
  if (number < low) return low;
  return number > high ? high : number;
}

void random_seed(uint32_t seed);
/* From `low` to `high`, both included. */
int random_between(int low, int high);

/* The colour that is `amount` of ONE of the way from one to the other; `dither` is below ONE and is added before
 * rounding down. */
uint16_t mix_colours(uint16_t from, uint16_t to, int amount, int dither);
