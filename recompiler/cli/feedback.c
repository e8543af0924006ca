#include "recompiler/cli/feedback.h"

static uint64_t place_of(const CoverageRun *run) { return (uint64_t)run->start << 16 | run->wait_mode; }

static int compare_places(const void *a, const void *b) { return ORDER(*(const uint64_t *)a, *(const uint64_t *)b); }

uint64_t feedback_novelty(const Coverage *known, const Coverage *missed) {
  uint64_t *places = alloc_zeroed(known->runs.count, sizeof *places);
  for (size_t i = 0; i < known->runs.count; i++) places[i] = place_of(&known->runs.items[i]);
  sort_items(places, known->runs.count, sizeof *places, compare_places);

  uint64_t novelty = 0;
  for (size_t i = 0; i < missed->runs.count; i++) {
    const CoverageRun *run = &missed->runs.items[i];
    uint64_t place = place_of(run);
    if (!bsearch(&place, places, known->runs.count, sizeof *places, compare_places) &&
        coverage_run_wants_rebuild(missed, run))
      novelty += run->count * run->length;
  }
  free(places);
  return novelty;
}

static void add_file(Coverage *into, const char *path) {
  Coverage coverage = {0};
  Error ignored;
  if (!coverage_read(path, &coverage, &ignored)) return;
  coverage_merge(into, &coverage);
  coverage_free(&coverage);
}

bool feedback_add(const CacheEntry *entry, const char *missed_path) {
  Coverage known = {0}, pending = {0};
  add_file(&known, entry->profile);
  add_file(&pending, entry->pending);
  add_file(&pending, missed_path);
  uint64_t novelty = feedback_novelty(&known, &pending);
  Error ignored; /* a cache that cannot be written only means that the game stays as fast as it is */
  bool kept = novelty && coverage_write(entry->pending, &pending, &ignored);
  coverage_free(&known);
  coverage_free(&pending);
  return kept && novelty >= FEEDBACK_THRESHOLD;
}

bool feedback_gather(const CacheEntry *entry, const char *path) {
  Coverage all = {0};
  add_file(&all, entry->profile);
  add_file(&all, entry->pending);
  Error ignored;
  bool written = all.runs.count && coverage_write(path, &all, &ignored);
  coverage_free(&all);
  return written;
}
