/* The frame that every habit runs in. */
#pragma once

#include "samples/kit/kit.h"

/* Calls `round` once a frame, with a new number each time, then gives the verdict. */
_Noreturn void play_rounds(void (*round)(uint32_t number));

/* The next of a sequence of numbers that no compiler will see through. */
static inline uint32_t scramble(uint32_t number) { return number * 1664525 + 1013904223; }

/* Where a function's bytes are: its address without the bit that means Thumb. */
#define CODE_OF(function) ((const void *)((uintptr_t)(function) & ~1u))
/* The other way round, for Thumb code. */
#define THUMB_AT(type, address) ((type *)((uintptr_t)(address) | 1))
