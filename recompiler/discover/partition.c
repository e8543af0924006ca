#include "recompiler/discover/partition.h"

#include "hw/map.h"
#include "recompiler/discover/copies.h"
#include "recompiler/discover/flow.h"
#include "recompiler/discover/patches.h"

#include <string.h>
#include <xxhash.h>

enum {
  REGION_SOFT_LIMIT = 1024, /* instructions: past this a region ends where nothing falls through */
  /* Small regions end there past this, unless that would cut a loop of at most WHOLE_LOOP bytes, or a busy jump. */
  REGION_SMALL_LIMIT = 32,
  WHOLE_LOOP = 256,
  BUSY_JUMP_COUNT = 50000,
  REGION_HARD_LIMIT = 1 << PLACE_ENTRY_BITS,
  REGION_MAX_GAP = 4096, /* bytes */
  REGION_MAX_SIZE = 1 << 16,
  RESUME_MIN_COUNT = 64,
  RESUME_MAX_RARITY = 8,
};

typedef struct {
  const Coverage *profile;
  Program *program;
  bool small_regions;
  CoverageAccess *accesses; /* by address */
  bool *claimed;            /* for each run of the profile: a region of some image of RAM has it */
  VECTOR(uint64_t) ram_contents;
} Partition;

static int by_access_address(const void *left, const void *right) {
  return ORDER(((const CoverageAccess *)left)->address, ((const CoverageAccess *)right)->address);
}

static int by_region_address(const void *left, const void *right) {
  const ProgramRegion *a = left, *b = right;
  if (a->address != b->address) return ORDER(a->address, b->address);
  return a->image != b->image ? ORDER(a->image, b->image) : ORDER(a->for_copies, b->for_copies);
}

/* The last two instructions of a RAM mirror fetch from beyond it, which translated code could not watch. */
static bool fetches_past_ram(uint32_t address) {
  uint32_t mirror = address >> 24 == REGION_IWRAM ? IWRAM_SIZE : EWRAM_SIZE;
  return address_in_ram(address) && (address ^ (address + 2 * instruction_size(address))) >= mirror;
}

/* All the code of one state in a space, as if it were one region. */
static ProgramRegion list_instructions(const Partition *p, const Space *space, bool thumb) {
  ProgramRegion all = {0};
  for (uint32_t offset = 0; offset < space->size; offset += instruction_size(thumb)) {
    uint32_t address = (space->base + offset) | thumb;
    if (!space_is(space, address, MARK_CODE) || fetches_past_ram(address)) continue;
    const CoverageAccess *access = bsearch(&(CoverageAccess){.address = address}, p->accesses,
                                           p->profile->accesses.count, sizeof *access, by_access_address);
    ProgramInstruction instruction = {.address = address,
                                      .opcode = space_opcode(space, address),
                                      .regions = access ? access->regions : 0,
                                      .entry = space_is(space, address, MARK_ENTRY),
                                      .patched = *space_marks(space, address) & MARK_PATCHED};
    if (instruction.patched) patches_add_variant(&instruction, instruction.opcode);
    VECTOR_PUSH(&all.instructions, instruction);
  }
  return all;
}

/* Sets the counts and the forms of patched code, and flags the instructions of runs that no hotter image has. */
static void count_runs(Partition *p, const Space *space, ProgramRegion *all, bool *unclaimed) {
  const ProgramInstruction *end = all->instructions.items + all->instructions.count;
  for (size_t r = 0; r < space->runs.count; r++) {
    const CoverageRun *run = space->runs.items[r];
    ProgramInstruction *at = region_find(all, run->start);
    if (!at) continue;
    bool *claimed = &p->claimed[run - p->profile->runs.items];
    unsigned size = instruction_size(run->start);
    for (size_t n = 0; at < end && n < run->length; at++, n++) {
      at->count += run->count;
      if (n + 1 == run->length && run->ending == RUN_BRANCHED) at->taken += run->count;
      if (at->patched && run->bytes) patches_add_variant(at, load_bytes(run->bytes + n * size, size));
      unclaimed[at - all->instructions.items] |= !*claimed;
    }
    *claimed = true;
  }
}

/* Where interrupts keep coming, as after a halt, their return is worth an entry. */
static void add_resume_entries(const Space *space, ProgramRegion *all) {
  for (size_t r = 0; r < space->runs.count; r++) {
    const CoverageRun *run = space->runs.items[r];
    if (!run->resumed || run->count < RESUME_MIN_COUNT) continue;
    ProgramInstruction *first = region_find(all, run->start);
    if (first && run->count * RESUME_MAX_RARITY >= first->count) first->entry = true;
  }
}

static bool falls_into(const ProgramInstruction *previous, const ProgramInstruction *next) {
  Instruction in = decode(previous->opcode, previous->address & 1);
  return previous->address + instruction_size(previous->address) == next->address &&
         flow_falls_through(flow_next(&(FlowContext){0}, &in), &in);
}

/* For each instruction, whether a jump that is best kept within one region passes between it and the one before. */
static bool *find_tied(const ProgramRegion *all) {
  const ProgramInstruction *items = all->instructions.items;
  bool *tied = alloc_zeroed(all->instructions.count, sizeof *tied);
  for (const ProgramInstruction *at = items; at < items + all->instructions.count; at++) {
    Instruction in = decode(at->opcode, at->address & 1);
    const ProgramInstruction *to = in.operation == OP_BRANCH ? region_find(all, flow_target(&in, at->address)) : NULL;
    if (!to || (at->address - to->address > WHOLE_LOOP && at->taken < BUSY_JUMP_COUNT)) continue;
    size_t length = (size_t)labs(at - to);
    if (length < REGION_SOFT_LIMIT) memset(tied + ((at < to ? at : to) - items) + 1, true, length);
  }
  return tied;
}

/* `tied` is NULL unless regions are to be small. */
static size_t region_end(const Space *space, const ProgramRegion *all, const bool *tied, size_t first) {
  size_t end = first + 1;
  for (; end < all->instructions.count && end - first < REGION_HARD_LIMIT; end++) {
    const ProgramInstruction *next = &all->instructions.items[end];
    if (next->address - all->instructions.items[first].address > REGION_MAX_SIZE) break;
    bool wants_cut = space_is(space, next->address, MARK_ROOT) || end - first >= REGION_SOFT_LIMIT ||
                     next->address - next[-1].address > REGION_MAX_GAP ||
                     (tied && !tied[end] && end - first >= REGION_SMALL_LIMIT);
    if (wants_cut && !falls_into(next - 1, next)) break;
  }
  return end;
}

/* Whether no other image of RAM has given this code. */
static bool is_new_content(Partition *p, const ProgramRegion *region) {
  uint64_t hash = 0;
  for (size_t i = 0; i < region->instructions.count; i++) {
    const ProgramInstruction *instruction = &region->instructions.items[i];
    uint32_t content[] = {instruction->address, instruction->patched ? 0 : instruction->opcode};
    hash = XXH3_64bits_withSeed(content, sizeof content, hash);
  }
  for (size_t i = 0; i < p->ram_contents.count; i++)
    if (p->ram_contents.items[i] == hash) return false;
  VECTOR_PUSH(&p->ram_contents, hash);
  return true;
}

static void add_region(Partition *p, const Space *space, ProgramRegion region, const bool *unclaimed) {
  bool has_own_run = false, has_entry = false;
  region.evidence = EVIDENCE_SPECULATIVE;
  for (size_t i = region.instructions.count; i--;) {
    const ProgramInstruction *instruction = &region.instructions.items[i];
    Evidence evidence = space_is(space, instruction->address, MARK_EXECUTED)
                            ? EVIDENCE_EXECUTED
                            : *space_marks(space, instruction->address) >> MARK_EVIDENCE_SHIFT;
    if (evidence < region.evidence) region.evidence = evidence;
    if (instruction->entry) region.address = instruction->address, has_entry = true;
    region.heat += instruction->count;
    has_own_run |= unclaimed[i];
  }
  if (!has_entry || p->program->regions.count == MAX_REGIONS) return;
  if (space->image && ((region.heat && !has_own_run) || !is_new_content(p, &region))) return;
  region.instructions.items =
      alloc_copy(region.instructions.items, region.instructions.count * sizeof *region.instructions.items);
  VECTOR_PUSH(&p->program->regions, region);
}

static void partition_space(Partition *p, const Space *space, bool thumb) {
  ProgramRegion all = list_instructions(p, space, thumb);
  if (!all.instructions.count) return;
  bool *unclaimed = alloc_zeroed(all.instructions.count, sizeof *unclaimed);
  count_runs(p, space, &all, unclaimed);
  add_resume_entries(space, &all);
  bool *tied = p->small_regions ? find_tied(&all) : NULL;
  for (size_t first = 0, end; first < all.instructions.count; first = end) {
    end = region_end(space, &all, tied, first);
    ProgramRegion region = {.image = space->image,
                            .instructions = {all.instructions.items + first, end - first, end - first}};
    add_region(p, space, region, unclaimed + first);
  }
  free(tied);
  free(unclaimed);
  free(all.instructions.items);
}

void partition(const Tracer *tracer, const Coverage *profile, bool small_regions, Program *program) {
  Partition p = {.profile = profile,
                 .program = program,
                 .small_regions = small_regions,
                 .accesses = alloc_copy(profile->accesses.items, profile->accesses.count * sizeof *p.accesses),
                 .claimed = alloc_zeroed(profile->runs.count, sizeof *p.claimed)};
  sort_items(p.accesses, profile->accesses.count, sizeof *p.accesses, by_access_address);
  for (size_t i = 0; i < tracer->spaces.count; i++) {
    partition_space(&p, &tracer->spaces.items[i], false);
    partition_space(&p, &tracer->spaces.items[i], true);
  }
  copies_add_regions(program);
  VECTOR_SORT(&program->regions, by_region_address);
  free(p.accesses);
  free(p.claimed);
  free(p.ram_contents.items);
}
