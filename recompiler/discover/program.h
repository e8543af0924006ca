/* The code that discovery found, as plain data: the input of lifting, listings and `info`. */
#pragma once

#include "recompiler/load/rom.h"
#include "runtime/coverage/coverage.h"

/* Why a region is believed to be code, from the best reason to the worst. */
typedef enum {
  EVIDENCE_EXECUTED,
  EVIDENCE_SYMBOL,
  EVIDENCE_REACHED,     /* by control flow from one of the above, or from the entry point */
  EVIDENCE_SPECULATIVE, /* something that looks like a pointer leads to something that looks like code */
} Evidence;

enum { MAX_VARIANTS = 6 };

typedef struct {
  uint32_t address; /* a code address */
  uint32_t opcode;
  uint16_t regions; /* a bit for each MemoryRegion that it was seen to access */
  bool entry;       /* a branch may arrive here */
  bool patched;     /* the game rewrites it */
  uint8_t variant_count;
  uint32_t variants[MAX_VARIANTS]; /* if it is patched: the forms known for it, as in patches.h */
  uint64_t count;                  /* executions in the profile */
  uint64_t taken;                  /* those that ended in a branch */
} ProgramInstruction;

/* About one guest function, in one state: the unit of translation. */
typedef struct {
  uint32_t address; /* the code address of its main entry */
  Evidence evidence;
  uint32_t image;  /* regions in RAM that were in place together share this number; 0 in ROM and the BIOS */
  bool for_copies; /* it repeats code of the ROM that the game is likely to copy to RAM, and serves only there */
  uint64_t heat;   /* instructions executed in the profile */
  VECTOR(ProgramInstruction) instructions; /* by address; there may be gaps */
} ProgramRegion;

static inline bool region_runs_in_rom(const ProgramRegion *region) {
  return address_in_rom(region->address) && !region->for_copies;
}

/* The instruction at a code address, or NULL. */
ProgramInstruction *region_find(const ProgramRegion *region, uint32_t address);

typedef struct {
  VECTOR(ProgramRegion) regions; /* by address */
} Program;

typedef struct {
  const uint8_t *bios;     /* a dump, or NULL for the built-in one */
  const Coverage *profile; /* or NULL */
  uint32_t explore;        /* for how many frames each generated player plays first */
  unsigned threads;
  bool small_regions; /* cut functions into pieces, where that costs little */
} DiscoverOptions;

enum { DEFAULT_EXPLORE_FRAMES = 5400 };

/* The offsets of the cartridge that read as the image and nothing else; only there is code looked for. */
typedef struct {
  uint32_t start, end;
} PlainRom;

PlainRom rom_plain_part(const Rom *rom);

void program_discover(const Rom *rom, const DiscoverOptions *options, Program *program);
void program_free(Program *program);
