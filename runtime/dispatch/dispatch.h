/* Passes control between translated code and the interpreter. */
#pragma once

#include "runtime/game.h"

/* Called when a branch arrives at a trapped address, with the CPU `branching` and r15 that address. It may change the
 * machine; if it changes r15 or the T bit, the branch arrives there instead. */
typedef void TrapFunction(Machine *machine, void *context);

typedef struct {
  uint32_t unused;
} Dispatch;

/* Traps branches to an address (bit 0 is ignored). Translated code links directly past a trap, except for a return,
 * or at an address that was a barrier when the game was built. */
void dispatch_add_trap(Machine *machine, uint32_t address, TrapFunction *function, void *context);
void dispatch_remove_trap(Machine *machine, uint32_t address, TrapFunction *function, void *context);
