/* Follows known values through a straight line of code, to find where indirect jumps and jump tables lead. */
#pragma once

#include "recompiler/discover/space.h"

/* All zeros is "nothing is known". */
typedef struct {
  uint32_t r[16];
  uint16_t known;
} Constants;

/* Takes in the instruction at a code address. If it branches, r15 is then known if its target's code address is. */
void constants_step(Constants *constants, const Space *space, const Instruction *instruction, uint32_t address);

typedef VECTOR(uint32_t) Addresses;

/* If the instruction at `address` is the bounds check of a switch, adds the code address of each case to `targets`
 * and marks the table as data. Every compiler's form is found alike: the code is run for each value of the index. */
void constants_find_switch(const Constants *constants, Space *space, uint32_t address, Addresses *targets);
