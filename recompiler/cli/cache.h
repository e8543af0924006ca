/* The folder in XDG_CACHE_HOME where `gbaot run` keeps games, what they missed, and objects by content.
 *
 * Files appear by rename, so readers need no lock. The least recently used go once it outgrows its limit. */
#pragma once

#include "runtime/support/error.h"

#include <stdint.h>

typedef struct {
  char *games, *objects; /* folders */
  char *executable;
  char *profile; /* what the game's runs missed, and is translated now */
  char *pending; /* what they have missed since */
  char *lock;
} CacheEntry;

/* Creates the folders, but nothing of the entry. Call cache_close even after a failure. */
bool cache_open(CacheEntry *entry, uint64_t key, Error *error);
void cache_close(CacheEntry *entry);

/* Whether the executable is there. Asking counts as a use. */
bool cache_has_game(const CacheEntry *entry);

/* Waits to be the only one who changes this entry. Close the result to let go; it is -1 where there are no locks. */
int cache_lock(const CacheEntry *entry);
/* Keeps cache_trim from removing files while a build is under way. Close the result likewise. */
int cache_hold_objects(const CacheEntry *entry);

/* Removes files until the cache is within its limit, but none of this entry's. */
void cache_trim(const CacheEntry *entry);
