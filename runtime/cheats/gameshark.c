/* GameShark, or Action Replay, versions 1 and 2: TAAAAAAA VVVVVVVV. */
#include "hw/memory.h"
#include "runtime/cheats/decode.h"

enum { TYPE_BYTE, TYPE_HALFWORD, TYPE_WORD, TYPE_GROUP, TYPE_PATCH = 6, TYPE_BUTTON = 8 };
enum { TYPE_IF = 0xD, TYPE_IF_LINES, TYPE_HOOK };
enum { BUTTON_SLOWDOWN = 0x0F00000, BUTTON_WIDTH = 0x0F00000, HOOK_FLAGS = 0x0F0F, PATCH_FLAGS = 0x30000000 };

static const StepKind comparisons[] = {STEP_IF_EQUAL, STEP_IF_UNEQUAL, STEP_IF_NOT_ABOVE, STEP_IF_NOT_BELOW};

static bool add_word(Decoder *decoder, uint32_t address, uint32_t value) {
  return decoder_add(decoder, (Step){.kind = STEP_WRITE, .width = 4, .address = address, .value = value});
}

/* Lists differ on whether the count includes the value itself, so its last address may be missing. */
static bool decode_group(Decoder *decoder, Code code) {
  uint32_t count = bit_field(code.address, 0, 16);
  if (!decoder_unused(decoder, bit_field(code.address, 16, 12))) return false;
  for (uint32_t i = 0; i < count; i += 2) {
    Code pair;
    bool is_last = i + 1 == count;
    if (is_last && (!decoder_peek(decoder, &pair) || pair.value || !decoder_is_address(decoder, pair.address))) break;
    if (!decoder_take(decoder, &pair) || !add_word(decoder, pair.address, code.value)) return false;
    if (pair.value && !add_word(decoder, pair.value, code.value)) return false;
  }
  return true;
}

static bool decode_button(Decoder *decoder, uint32_t address, uint32_t value) {
  if (address == BUTTON_SLOWDOWN) return decoder_unused(decoder, value >> 16);
  unsigned width = bit_field(address, 20, 4);
  if (width != 1 && width != 2) return decoder_fail(decoder, "a GameShark button code writes 1 or 2 bytes");
  return decoder_add(decoder, (Step){.kind = STEP_WRITE,
                                     .width = width,
                                     .address = address & ~BUTTON_WIDTH,
                                     .value = value,
                                     .needs_button = true});
}

static bool add_condition(Decoder *decoder, unsigned comparison, uint32_t address, uint32_t value, uint32_t lines) {
  if (comparison >= COUNT_OF(comparisons)) return decoder_fail(decoder, "GameShark has no such comparison");
  return decoder_add(
      decoder,
      (Step){
          .kind = comparisons[comparison], .width = 2, .address = address, .value = (uint16_t)value, .governs = lines});
}

static bool decode_patch(Decoder *decoder, uint32_t halfword, uint32_t value) {
  if (halfword >= ROM_WINDOW / 2) halfword -= ROM_BASE / 2; /* some lists halve the whole address */
  if (halfword >= ROM_WINDOW / 2) return decoder_fail(decoder, "the patch's address is not in the ROM");
  return decoder_add(
      decoder, (Step){.kind = STEP_PATCH_ROM, .width = 2, .address = 2 * halfword, .value = value & ~PATCH_FLAGS});
}

bool gameshark_decode(Decoder *decoder) {
  Code code;
  bool good;
  if (!decoder_take(decoder, &code)) return false;
  if (decoder_shared_code(decoder, code, &good)) return good;
  unsigned type = code.address >> 28;
  uint32_t address = bit_field(code.address, 0, 28);
  switch (type) {
  case TYPE_BYTE:
  case TYPE_HALFWORD:
  case TYPE_WORD:
    return decoder_add(decoder,
                       (Step){.kind = STEP_WRITE, .width = 1U << type, .address = address, .value = code.value});
  case TYPE_GROUP: return decode_group(decoder, code);
  case TYPE_PATCH: return decode_patch(decoder, address, code.value);
  case TYPE_BUTTON: return decode_button(decoder, address, code.value);
  case TYPE_IF:
    return decoder_unused(decoder, bit_field(code.value, 16, 4)) &&
           add_condition(decoder, code.value >> 20, address, code.value, 1);
  case TYPE_IF_LINES:
    return decoder_unused(decoder, address >> 24) &&
           add_condition(decoder, code.value >> 28, bit_field(code.value, 0, 28), address, bit_field(address, 16, 8));
  case TYPE_HOOK:
    if (address - ROM_BASE >= ROM_WINDOW) return decoder_fail(decoder, "the hook's address is not in the ROM");
    return decoder_unused(decoder, code.value & ~HOOK_FLAGS);
  default: return decoder_fail(decoder, "GameShark has no code of this type");
  }
}
