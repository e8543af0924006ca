/* The encryption of cheat codes. */
#pragma once

#include "hw/types.h"

/* One line of a cheat. A CodeBreaker's value has 16 bits. */
typedef struct {
  uint32_t address, value;
} Code;

Code gameshark_decrypt(Code code);
Code action_replay_decrypt(Code code);

enum { CODEBREAKER_BITS = 48 };

typedef struct {
  bool active;
  Code master; /* the line that set it */
  uint8_t swaps[CODEBREAKER_BITS];
  uint64_t inner_mask, outer_mask;
} CodeBreakerKey;

/* The key that a code of type 9 sets. */
CodeBreakerKey codebreaker_key(Code master);
Code codebreaker_decrypt(const CodeBreakerKey *key, Code code);
