#include "recompiler/discover/overlays.h"

#include <string.h>

enum {
  MAX_IMAGES = 160,
  LOOSE_WINDOW = 0x8000, /* runs that are in no image are gathered into images of this size */
  WHOLE_VERSIONS = 2,    /* code with no more versions than this is translated once for each */
};

typedef struct {
  const CoverageRun *run;
  uint8_t *patched; /* a flag for each instruction, or NULL if none is */
  bool placed;
} RamRun;

typedef VECTOR(RamRun) RamRuns;

typedef struct {
  Space space;
  uint64_t heat;
  size_t order;
} Candidate;

typedef VECTOR(Candidate) Candidates;

static int by_place_then_count(const void *left, const void *right) {
  const CoverageRun *a = ((const RamRun *)left)->run, *b = ((const RamRun *)right)->run;
  if (a->start != b->start) return ORDER(a->start, b->start);
  if (a->length != b->length) return ORDER(a->length, b->length);
  return a->count != b->count ? ORDER(b->count, a->count) : ORDER(a, b);
}

static int by_heat(const void *left, const void *right) {
  const Candidate *a = left, *b = right;
  return a->heat != b->heat ? ORDER(b->heat, a->heat) : ORDER(a->order, b->order);
}

static bool holds(const Space *space, const RamRun *ram_run) {
  const CoverageRun *run = ram_run->run;
  if (!space_has(space, run->start, coverage_run_size(run))) return false;
  const uint8_t *bytes = space->bytes + ((run->start & ~1u) - space->base);
  if (!ram_run->patched) return memcmp(bytes, run->bytes, coverage_run_size(run)) == 0;
  unsigned size = instruction_size(run->start);
  for (uint32_t i = 0; i < run->length; i++)
    if (!ram_run->patched[i] && memcmp(bytes + i * size, run->bytes + i * size, size) != 0) return false;
  return true;
}

static bool any_holds(const Candidates *candidates, const RamRun *run) {
  for (size_t i = 0; i < candidates->count; i++)
    if (holds(&candidates->items[i].space, run)) return true;
  return false;
}

/* Counts the instructions in which two runs of one place differ, and flags them if `flags` is not NULL. */
static uint32_t differences(const CoverageRun *a, const CoverageRun *b, uint8_t *flags) {
  unsigned size = instruction_size(a->start);
  uint32_t count = 0;
  for (uint32_t i = 0; i < a->length; i++) {
    if (memcmp(a->bytes + i * size, b->bytes + i * size, size) == 0) continue;
    count++;
    if (flags) flags[i] = 1;
  }
  return count;
}

static bool is_version_of(const CoverageRun *a, const CoverageRun *b) {
  return 2 * differences(a, b, NULL) <= a->length;
}

/* Runs of one start and length that differ a little from the commonest are that code, patched. */
static void find_patches(RamRun *group, size_t count, const Candidates *candidates) {
  const CoverageRun *common = group[0].run;
  uint8_t *flags = alloc_zeroed(common->length, 1);
  VECTOR(const CoverageRun *) versions = {0};
  bool all_seen_whole = true;
  for (size_t i = 0; i < count; i++) {
    if (!is_version_of(common, group[i].run)) continue;
    differences(common, group[i].run, flags);
    all_seen_whole &= any_holds(candidates, &group[i]);
    bool is_new = versions.count <= WHOLE_VERSIONS;
    for (size_t v = 0; is_new && v < versions.count; v++) is_new = differences(versions.items[v], group[i].run, NULL);
    if (is_new) VECTOR_PUSH(&versions, group[i].run);
  }
  if (versions.count > (all_seen_whole ? WHOLE_VERSIONS : 1))
    for (size_t i = 0; i < count; i++)
      if (is_version_of(common, group[i].run)) group[i].patched = alloc_copy(flags, common->length);
  free(versions.items);
  free(flags);
}

static RamRuns gather_runs(const Coverage *profile, const Candidates *candidates) {
  RamRuns runs = {0};
  for (size_t i = 0; i < profile->runs.count; i++) {
    const CoverageRun *run = &profile->runs.items[i];
    if (address_in_ram(run->start) && run->bytes && run->length) VECTOR_PUSH(&runs, (RamRun){.run = run});
  }
  VECTOR_SORT(&runs, by_place_then_count);
  for (size_t first = 0, end; first < runs.count; first = end) {
    const CoverageRun *run = runs.items[first].run;
    for (end = first + 1; end < runs.count; end++)
      if (runs.items[end].run->start != run->start || runs.items[end].run->length != run->length) break;
    if (end - first > 1) find_patches(runs.items + first, end - first, candidates);
  }
  return runs;
}

static void place(Candidate *candidate, RamRun *ram_run) {
  const CoverageRun *run = ram_run->run;
  unsigned size = instruction_size(run->start);
  VECTOR_PUSH(&candidate->space.runs, run);
  candidate->heat += run->count * run->length;
  ram_run->placed = true;
  for (uint32_t i = 0; ram_run->patched && i < run->length; i++)
    if (ram_run->patched[i]) *space_marks(&candidate->space, run->start + i * size) |= MARK_PATCHED;
}

static Candidate *add_candidate(Candidates *candidates, uint32_t address, uint32_t size, const uint8_t *bytes) {
  if (candidates->count == MAX_IMAGES || !address_in_ram(address) || address % 4 || !size) return NULL;
  uint32_t memory_size = address >> 24 == REGION_IWRAM ? IWRAM_SIZE : EWRAM_SIZE;
  uint32_t room = memory_size - (address & (memory_size - 1));
  VECTOR_PUSH(candidates, (Candidate){space_make(address, size < room ? size : room, bytes, 0), 0, candidates->count});
  return &candidates->items[candidates->count - 1];
}

/* Writes a run into an image made of loose runs, unless it contradicts one that is there. */
static bool fit_loose_run(Space *space, const CoverageRun *run) {
  uint32_t offset = (run->start & ~1u) - space->base, size = coverage_run_size(run);
  if (!space->own_bytes || offset >= space->size || size > space->size - offset) return false;
  for (uint32_t i = 0; i < size; i += 2)
    if (space_has(space, run->start + i, 2) && memcmp(space->bytes + offset + i, run->bytes + i, 2) != 0) return false;
  memcpy(space->own_bytes + offset, run->bytes, size);
  for (uint32_t i = 0; i < size; i += 2) *space_marks(space, run->start + i) &= ~MARK_ABSENT;
  return true;
}

static void place_loose_run(Candidates *candidates, RamRun *run) {
  for (size_t i = 0; i < candidates->count; i++) {
    Candidate *candidate = &candidates->items[i];
    if (!holds(&candidate->space, run) && !fit_loose_run(&candidate->space, run->run)) continue;
    place(candidate, run);
    return;
  }
  /* The window is twice as long as its step, so that a run which crosses a step fits too. */
  Candidate *candidate = add_candidate(candidates, run->run->start & -(uint32_t)LOOSE_WINDOW, 2 * LOOSE_WINDOW, NULL);
  if (!candidate) return;
  candidate->space.bytes = candidate->space.own_bytes = alloc_zeroed(candidate->space.size, 1);
  space_mark_range(&candidate->space, candidate->space.base, candidate->space.size, MARK_ABSENT);
  if (fit_loose_run(&candidate->space, run->run)) place(candidate, run);
}

void overlays_add_spaces(Tracer *tracer, const Rom *rom, const Coverage *profile) {
  Candidates candidates = {0};
  if (rom->multiboot) add_candidate(&candidates, EWRAM_BASE, rom->size, rom->data);
  for (size_t i = 0; i < rom->sections.count; i++) {
    const RomSection *section = &rom->sections.items[i];
    add_candidate(&candidates, section->address, section->size, rom->data + section->offset);
  }
  for (size_t i = 0; i < profile->images.count; i++) {
    const CoverageImage *image = &profile->images.items[i];
    add_candidate(&candidates, image->address, image->size, image->bytes);
  }

  RamRuns runs = gather_runs(profile, &candidates);
  for (size_t i = 0; i < candidates.count; i++)
    for (size_t r = 0; r < runs.count; r++)
      if (holds(&candidates.items[i].space, &runs.items[r])) place(&candidates.items[i], &runs.items[r]);
  for (size_t r = 0; r < runs.count; r++) {
    if (!runs.items[r].placed) place_loose_run(&candidates, &runs.items[r]);
    free(runs.items[r].patched);
  }

  VECTOR_SORT(&candidates, by_heat);
  for (size_t i = 0; i < candidates.count; i++) {
    candidates.items[i].space.image = (uint32_t)i + 1;
    VECTOR_PUSH(&tracer->spaces, candidates.items[i].space);
  }
  free(runs.items);
  free(candidates.items);
}
