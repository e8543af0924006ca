#include "runtime/game.h"

#include <xxhash.h>

uint64_t game_rom_hash(const uint8_t *rom, uint32_t size) { return XXH3_64bits(rom, size); }
