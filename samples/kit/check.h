/* Self-checking samples: any number of check(), then finish(). */
#pragma once

#include "samples/kit/verdict.h"

#include <stdbool.h>
#include <stdint.h>

#define check(condition) check_line(condition, __LINE__)
void check_line(bool holds, unsigned line);

/* Leaves a value for the test in one of the REPORT_WORDS words. */
void report(unsigned index, uint32_t value);

/* Writes the verdict, turns the screen green or red, and sleeps for ever. */
_Noreturn void finish(void);
