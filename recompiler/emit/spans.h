/* The bytes that each region depends on, in the form in which the runtime checks them. */
#pragma once

#include "recompiler/lift/plan.h"

typedef struct {
  VECTOR(CodeSpan) spans;
  VECTOR(uint8_t) ram_code;
} Spans;

/* Appends a region's spans. */
void spans_add(Spans *spans, const Plan *plan, const ProgramRegion *region);
void spans_free(Spans *spans);
