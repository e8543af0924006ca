/* Pro Action Replay version 3: TTAAAAAA VVVVVVVV. The type is an operation, a comparison and a size. */
#include "hw/memory.h"
#include "runtime/cheats/decode.h"

enum { OPERATION_FILL, OPERATION_INDIRECT, OPERATION_ADD };
enum { TYPE_HOOK = 0xC4, TYPE_HOOK_HIGH, TYPE_IO_HALFWORD, TYPE_IO_WORD, SIZE_NONE = 3 };

/* Codes whose first word is 0 have their type in the second. */
enum {
  SPECIAL_END = 0x00,
  SPECIAL_SLOWDOWN = 0x08,
  SPECIAL_BUTTON = 0x10,
  SPECIAL_PATCH = 0x18,
  SPECIAL_END_IF = 0x40,
  SPECIAL_ELSE = 0x60,
  SPECIAL_SLIDE = 0x80,
  SPECIAL_SIZE_BITS = 0x06,
  SLOWDOWN_BITS = 0xFF00,
};

static const StepKind comparisons[] = {[1] = STEP_IF_EQUAL, STEP_IF_UNEQUAL, STEP_IF_LESS,   STEP_IF_GREATER,
                                       STEP_IF_BELOW,       STEP_IF_ABOVE,   STEP_IF_ANY_BIT};
static const uint32_t reaches[] = {1, 2, GOVERNS_BLOCK, GOVERNS_THE_REST};

static const char no_such_type[] = "Action Replay has no code of this type";

static unsigned size_of(uint32_t word) { return bit_field(word, 25, 2); }

/* A step with the size and the address that a word gives. The address has one digit for its region and five more. */
static Step step_at(StepKind kind, uint32_t word, uint32_t value) {
  return (Step){.kind = kind,
                .width = size_of(word) == SIZE_NONE ? 4 : 1U << size_of(word),
                .address = bit_field(word, 20, 4) << 24 | bit_field(word, 0, 20),
                .value = value};
}

static bool decode_two_lines(Decoder *decoder, unsigned type, uint32_t word) {
  Code operand;
  if (!decoder_take(decoder, &operand)) return false;
  Step step = step_at(STEP_WRITE, word, operand.address);
  if (type != SPECIAL_SLIDE && !decoder_unused(decoder, operand.value)) return false;
  if (type == SPECIAL_PATCH) {
    step = (Step){.kind = STEP_PATCH_ROM, .width = 2, .address = 2 * bit_field(word, 0, 24), .value = operand.address};
    return decoder_add(decoder, step);
  }
  if (size_of(word) == SIZE_NONE) return decoder_fail(decoder, no_such_type);
  step.needs_button = type == SPECIAL_BUTTON;
  if (type == SPECIAL_SLIDE) {
    uint32_t count = bit_field(operand.value, 16, 8);
    if (!count) return true;
    step.repeats = count - 1;
    step.increment = operand.value >> 24;
    step.stride = bit_field(operand.value, 0, 16) * step.width;
  }
  return decoder_add(decoder, step);
}

static bool decode_special(Decoder *decoder, uint32_t word) {
  unsigned type = word >> 24 & ~SPECIAL_SIZE_BITS;
  uint32_t rest = bit_field(word, 0, 27);
  switch (type) {
  case SPECIAL_END: return decoder_unused(decoder, rest);
  case SPECIAL_SLOWDOWN: return decoder_unused(decoder, rest & ~SLOWDOWN_BITS);
  case SPECIAL_END_IF:
  case SPECIAL_ELSE:
    return decoder_unused(decoder, rest) &&
           decoder_add(decoder, (Step){.kind = type == SPECIAL_ELSE ? STEP_ELSE : STEP_END_IF, .width = 4});
  case SPECIAL_BUTTON:
  case SPECIAL_PATCH:
  case SPECIAL_SLIDE: return decode_two_lines(decoder, type, word);
  default: return decoder_fail(decoder, no_such_type);
  }
}

static bool decode_other(Decoder *decoder, Code code) {
  unsigned type = code.address >> 24;
  if (type == TYPE_HOOK || type == TYPE_HOOK_HIGH) return decoder_unused(decoder, code.value >> 16);
  if (type != TYPE_IO_HALFWORD && type != TYPE_IO_WORD) return decoder_fail(decoder, no_such_type);
  return decoder_add(decoder, (Step){.kind = STEP_WRITE,
                                     .width = type == TYPE_IO_WORD ? 4 : 2,
                                     .address = IO_BASE | bit_field(code.address, 0, 24),
                                     .value = code.value});
}

static bool decode_write(Decoder *decoder, unsigned operation, Code code) {
  if (size_of(code.address) == SIZE_NONE) return decoder_fail(decoder, no_such_type);
  Step step = step_at(STEP_ADD, code.address, code.value);
  if (operation == OPERATION_ADD) return (code.address << 8 == 0 && !code.value) || decoder_add(decoder, step);
  /* The digits above the value are a count or an offset. */
  uint32_t extra = (uint32_t)((uint64_t)code.value >> (8 * step.width));
  step.value -= (uint32_t)((uint64_t)extra << (8 * step.width));
  step.kind = operation == OPERATION_FILL ? STEP_WRITE : STEP_WRITE_INDIRECT;
  step.repeats = operation == OPERATION_FILL ? extra : 0;
  step.stride = operation == OPERATION_FILL ? step.width : extra * step.width;
  return decoder_add(decoder, step);
}

bool action_replay_decode(Decoder *decoder) {
  Code code;
  bool good;
  if (!decoder_take(decoder, &code)) return false;
  if (decoder_shared_code(decoder, code, &good)) return good;
  if (!code.address) return decode_special(decoder, code.value);
  unsigned operation = code.address >> 30;
  unsigned comparison = bit_field(code.address, 27, 3);
  if (!comparison && operation > OPERATION_ADD) return decode_other(decoder, code);
  if (!decoder_unused(decoder, bit_set(code.address, 24))) return false;
  if (!comparison) return decode_write(decoder, operation, code);
  Step step =
      step_at(size_of(code.address) == SIZE_NONE ? STEP_IF_FALSE : comparisons[comparison], code.address, code.value);
  step.governs = reaches[operation];
  return decoder_add(decoder, step);
}
