/* Finds the cases of a switch. Every compiler's form is found alike: its code is run for each value of the index. */
#pragma once

#include "recompiler/discover/constants.h"

/* An instruction of a straight line, and what was known before it. */
typedef struct {
  uint32_t address;
  Constants known;
} LinePoint;

/* These add the code address of each case to `targets` and mark the table as data. The first does so if `from` is a
 * bounds check. The second is for a switch without one, and does so if `from` reads the index. */
void switch_find_bounded(Space *space, const LinePoint *from, Addresses *targets);
void switch_find_unbounded(Space *space, const LinePoint *from, Addresses *targets);
