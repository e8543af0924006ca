/* What the translation of one region must know of all the others: their names, entries and tiers. */
#pragma once

#include "recompiler/discover/program.h"

typedef struct {
  char *name;     /* of its function: the guest's name where there is one, and its address */
  bool optimised; /* the hot tier: memory access is inlined, and the optimiser runs */
} RegionPlan;

typedef struct {
  const Rom *rom;
  const uint8_t *bios;
  PlainRom plain;
  const Program *program;
  RegionPlan *regions;       /* beside the program's */
  VECTOR(CodeEntry) entries; /* by address */
  bool counting;
  const uint32_t *barriers; /* as in EmitOptions */
  size_t barrier_count;
} Plan;

/* Fills in the rest of a plan that has its ROM, BIOS and program. */
void plan_make(Plan *plan);
void plan_free(Plan *plan);

bool plan_is_barrier(const Plan *plan, uint32_t address);

/* The entry that a branch from a region to a code address can link to directly, or NULL. */
const CodeEntry *plan_link(const Plan *plan, const ProgramRegion *from, uint32_t target);

/* Whether an instruction loads a word that cannot change while its region is live; if so, from where, and what. */
bool plan_folds_literal(const Plan *plan, const ProgramInstruction *instruction, uint32_t *address, uint32_t *value);
