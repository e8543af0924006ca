/* The memories that translated code reaches without a helper, and the guards that say an address is in one. */
#pragma once

#include "recompiler/lift/lifter.h"

/* The accesses of one instruction: `count` units of `width` bytes, from `address` up. */
typedef struct {
  Value address;
  unsigned width, count;
  bool stores;
} Access;

/* Which regions are worth a path of their own here, as a bit for each MemoryRegion. */
unsigned area_choose(const Lifter *l, const Access *access);

/* Goes on, with the clock after the accesses and returning a host pointer, if they are plain ones within a region.
 * An address elsewhere goes to `elsewhere`, and one there that needs the bus after all to `slow`. */
Value area_enter(Lifter *l, const Access *access, MemoryRegion region, Clock *clock, Block elsewhere, Block slow);
