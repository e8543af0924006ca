/* Turns a region of guest code into an LLVM function. */
#pragma once

#include "recompiler/lift/ir.h"
#include "recompiler/lift/plan.h"

/* Defines the NativeFunction that the plan names for a region. */
void lift_region(LLVMModuleRef module, const Plan *plan, uint32_t index);

/* Declares it. */
Value lift_declare_region(const Ir *ir, const Plan *plan, uint32_t index);

/* A region of the quick tier reads its index from this i32 constant, which the game's index defines, so that its
 * object stays the same, and cached, when other regions come and go. */
Value lift_declare_index(const Ir *ir, const Plan *plan, uint32_t index);
