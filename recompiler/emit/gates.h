/* Gives every loop one way in, as WebAssembly requires.
 *
 * A region can be entered at each of its labels, and so each loop in the middle. Left to itself, LLVM would send every
 * branch to such a label through one jump table, on each pass. Here only a way in from outside takes a detour: through
 * a gate before the loop's head, with the number of the block that it is bound for. A pass pays for one test. */
#pragma once

#include <llvm-c/Core.h>

/* After the optimiser, which would find the short cuts again. */
void gates_add(LLVMModuleRef module);
