#include "runtime/cheats/ciphers.h"

enum { TEA_ROUNDS = 32, SHUFFLES = 0x50 };

static Code tea_decrypt(Code code, const uint32_t seeds[4]) {
  const uint32_t delta = 0x9E3779B9;
  for (uint32_t round = TEA_ROUNDS; round; round--) {
    code.value -= (code.address * 16 + seeds[2]) ^ (code.address + round * delta) ^ (code.address / 32 + seeds[3]);
    code.address -= (code.value * 16 + seeds[0]) ^ (code.value + round * delta) ^ (code.value / 32 + seeds[1]);
  }
  return code;
}

Code gameshark_decrypt(Code code) {
  static const uint32_t seeds[] = {0x09F4FBBD, 0x9681884A, 0x352027E9, 0xF3DEE5A7};
  return tea_decrypt(code, seeds);
}

Code action_replay_decrypt(Code code) {
  static const uint32_t seeds[] = {0x7AA9648F, 0x7FAE6994, 0xC0EFAAD5, 0x42712C57};
  return tea_decrypt(code, seeds);
}

/* Fifteen bits from each of three steps of a congruential generator, of which the last 32 count. */
static uint32_t next_random(uint32_t *state) {
  uint32_t result = 0;
  for (unsigned i = 0; i < 3; i++) {
    *state = *state * 0x41C64E6D + 0x3039;
    result = result << 15 | bit_field(*state, 16, 15);
  }
  return result;
}

static uint64_t random_mask(uint32_t state, unsigned reseeds) {
  while (reseeds--) state = next_random(&state);
  uint64_t upper = next_random(&state);
  return upper << 16 | (uint16_t)next_random(&state);
}

CodeBreakerKey codebreaker_key(Code master) {
  CodeBreakerKey key = {.active = true, .master = master};
  for (unsigned i = 0; i < CODEBREAKER_BITS; i++) key.swaps[i] = (uint8_t)i;
  uint32_t state = 0x1111 ^ bit_field(master.value, 0, 8);
  for (unsigned i = 0; i < SHUFFLES; i++) {
    uint8_t *first = &key.swaps[next_random(&state) % CODEBREAKER_BITS];
    uint8_t *second = &key.swaps[next_random(&state) % CODEBREAKER_BITS];
    uint8_t kept = *first;
    *first = *second;
    *second = kept;
  }
  key.outer_mask = random_mask(0x4EFAD1C3, bit_field(master.address, 24, 4));
  key.inner_mask = random_mask(0xF254 ^ master.value >> 8, master.value >> 8);
  return key;
}

/* The device numbers a code's bytes from the left, and their bits from the right. */
static unsigned bit_position(unsigned number) { return 40 - number / 8 * 8 + number % 8; }

Code codebreaker_decrypt(const CodeBreakerKey *key, Code code) {
  if (!key->active) return code;
  const uint64_t every_byte = 0x010101010101;
  const uint64_t first_byte = 0xFF0000000000;
  uint64_t bits = (uint64_t)code.address << 16 | code.value;
  for (unsigned i = CODEBREAKER_BITS; i--;) {
    uint64_t pair = (uint64_t)1 << bit_position(i) | (uint64_t)1 << bit_position(key->swaps[i]);
    if (__builtin_popcountll(bits & pair) == 1 && i != key->swaps[i]) bits ^= pair;
  }
  bits ^= key->inner_mask;
  /* Each byte becomes the sum of its neighbours; the first is its own left neighbour. */
  bits = bits << 8 ^ bits >> 8 ^ (bits & first_byte);
  bits ^= bit_field(key->master.address, 0, 8) * every_byte ^ (uint64_t)bit_field(key->master.address, 8, 8) << 40;
  bits ^= key->outer_mask;
  return (Code){(uint32_t)(bits >> 16), (uint16_t)bits};
}
