/* Decides when what a cached game's runs have missed is worth another translation. */
#pragma once

#include "recompiler/cli/cache.h"
#include "runtime/coverage/coverage.h"

/* Below this many interpreted instructions in new code, a miss waits for company. */
enum { FEEDBACK_THRESHOLD = 1000 };

/* Instructions that `missed` ran from places that `known` does not list. Code that is still missed after it was once
 * fed back, such as code that the game keeps rewriting, does not count again. */
uint64_t feedback_novelty(const Coverage *known, const Coverage *missed);

/* Adds a run's misses to the entry's pending ones, and says whether those now call for a translation. */
bool feedback_add(const CacheEntry *entry, const char *missed_path);

/* Writes all that the entry's runs have missed to `path`; false if there is nothing. A damaged file counts as none. */
bool feedback_gather(const CacheEntry *entry, const char *path);
