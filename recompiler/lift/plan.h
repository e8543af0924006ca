/* What the translation of one region must know of all the others: their names and entries. */
#pragma once

#include "recompiler/discover/program.h"
#include "recompiler/lift/recipe.h"

typedef struct {
  char *name;    /* of its function: the guest's name where there is one, and its address */
  unsigned line; /* of its heading in a listing of the regions; each instruction has one after that */
  /* Lifting fills these in. */
  RecipeWords recipe;
  uint32_t cell_count;
} RegionPlan;

typedef struct {
  const Rom *rom;
  const uint8_t *bios;
  PlainRom plain;
  const Program *program;
  RegionPlan *regions;       /* beside the program's */
  VECTOR(CodeEntry) entries; /* by address */
  bool counting;
  bool has_registers;       /* the target has, so that a rare call can save them by a stub */
  const uint32_t *barriers; /* as in EmitOptions */
  size_t barrier_count;
} Plan;

/* Fills in the rest of a plan that has its ROM, BIOS and program. */
void plan_make(Plan *plan);
void plan_free(Plan *plan);

bool plan_is_barrier(const Plan *plan, uint32_t address);

/* The entry that a branch from a region to a code address can link to directly, or NULL. */
const CodeEntry *plan_link(const Plan *plan, const ProgramRegion *from, uint32_t target);

typedef enum {
  LITERAL_NONE,   /* the instruction is no plain load of a word from beside the code */
  LITERAL_FOLDED, /* the word is a constant of the translation */
  LITERAL_READ,   /* it may be a variable, as code in RAM keeps some in its pools */
} LiteralUse;

/* Sets `address` unless there is none, and `value` if it is folded. */
LiteralUse plan_literal(const Plan *plan, const ProgramRegion *region, const ProgramInstruction *instruction,
                        uint32_t *address, uint32_t *value);
