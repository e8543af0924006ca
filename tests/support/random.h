/* Seeded random numbers, the same on every host. */
#pragma once

#include <stdint.h>

static inline uint32_t random_word(uint64_t *seed) {
  *seed = *seed * 6364136223846793005u + 1442695040888963407u;
  return (uint32_t)(*seed >> 32);
}

static inline uint32_t random_below(uint64_t *seed, uint32_t bound) {
  return (uint32_t)((uint64_t)random_word(seed) * bound >> 32);
}
