#include "runtime/support/hash.h"

#include <xxhash.h>

/* Only some builds of xxHash choose a vector unit at run time; the weak reference is NULL in the others. */
extern XXH64_hash_t XXH3_64bits_dispatch(const void *data, size_t size) __attribute__((weak, visibility("default")));

uint64_t hash_bytes(const void *data, size_t size) {
  return XXH3_64bits_dispatch ? XXH3_64bits_dispatch(data, size) : XXH3_64bits(data, size);
}

uint64_t hash_chain(uint64_t previous, const void *data, size_t size) {
  const uint64_t pair[2] = {previous, hash_bytes(data, size)};
  return XXH3_64bits(pair, sizeof pair);
}
