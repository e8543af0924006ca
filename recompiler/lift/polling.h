/* Finds loops that only wait: each pass leaves the same registers and flags as long as what it reads stays the same. */
#pragma once

#include "recompiler/discover/program.h"

/* What an instruction is to such a loop. */
typedef uint8_t PollRole;
enum { POLL_BODY = 1, POLL_HEAD = 2, POLL_END = 4 };

/* Returns a role for each instruction of the region, or 0; free the array. */
PollRole *polling_find(const ProgramRegion *region);
