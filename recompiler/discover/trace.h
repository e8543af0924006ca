/* Recursive descent: marks the code that can be reached from a set of starting points. */
#pragma once

#include "recompiler/discover/space.h"
#include "recompiler/discover/vet.h"

typedef struct {
  Space *space;
  uint32_t address; /* a code address */
  uint8_t evidence; /* Evidence */
  uint8_t marks;    /* MARK_ENTRY, with MARK_ROOT for a function */
} Seed;

typedef struct {
  VECTOR(Space) spaces; /* the BIOS, windows of the ROM, then images of RAM from the hottest; fixed while tracing */
  VECTOR(Seed) seeds, guesses; /* guesses wait until the sure seeds are done */
  Vetter vetter;
} Tracer;

/* Queues a code address that `from` (which may be NULL) refers to. One in RAM that is not in `from` is a guess for
 * each image of RAM, as it may be meant for any. */
void trace_add(Tracer *tracer, Space *from, uint32_t address, Evidence evidence, unsigned marks);

/* Follows the queue until it is empty. A speculative function is vetted first. */
void trace_run(Tracer *tracer);
