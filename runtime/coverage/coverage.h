/* What ran, as plain data: the contents of a coverage file, and the profile that guides a build.
 *
 * Execution is a chain of runs, each a straight line from one taken branch or interrupt to the next. Instruction
 * counts, branch outcomes and calls all follow from the runs. */
#pragma once

#include "runtime/game.h"
#include "runtime/support/alloc.h"
#include "runtime/support/error.h"

typedef enum {
  RUN_BRANCHED,    /* its last instruction branched to `target` */
  RUN_INTERRUPTED, /* an interrupt came after its last instruction */
  RUN_CUT,         /* the recording ended, or the machine was reset or loaded */
} RunEnding;

typedef struct {
  uint32_t start;     /* a code address */
  uint32_t length;    /* in instructions */
  uint32_t target;    /* a code address */
  uint8_t ending;     /* RunEnding */
  bool resumed;       /* it started where an interrupt had left off, so `start` need not be a branch target */
  WaitMode wait_mode; /* as it started */
  uint8_t *bytes;     /* its instructions, unless it is in ROM or the BIOS */
  uint64_t count, cycles;
  uint32_t first_frame;
} CoverageRun;

/* IWRAM, or a part of EWRAM, as it was when code in it first ran: where discovery looks for that code's neighbours. */
typedef struct {
  uint32_t address, size;
  uint8_t *bytes;
} CoverageImage;

/* Which memory an interpreted load or store reached. */
typedef struct {
  uint32_t address; /* the instruction's code address */
  uint16_t regions; /* a bit for each MemoryRegion */
} CoverageAccess;

typedef struct {
  uint64_t rom_hash;
  VECTOR(CoverageRun) runs;
  VECTOR(CoverageImage) images;
  VECTOR(CoverageAccess) accesses;
} Coverage;

void coverage_free(Coverage *coverage);
/* Adds `other` to `into`, which may be all zeros. The result does not depend on order or grouping. */
void coverage_merge(Coverage *into, const Coverage *other);
bool coverage_read(const char *path, Coverage *coverage, Error *error);
bool coverage_write(const char *path, const Coverage *coverage, Error *error);
