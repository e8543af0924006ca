#include "runtime/cheats/decode.h"

#include "hw/memory.h"

enum { IO_SIZE = 0x400, SAVE_AREA_SIZE = 0x10000, GAME_ID_MARK = 0x001DC0DE, MAX_REPEATS = EWRAM_SIZE };

static const uint32_t reseed_mark = 0xDEADFACE;

static const uint32_t region_sizes[REGION_COUNT] = {
    [REGION_EWRAM] = EWRAM_SIZE,     [REGION_IWRAM] = IWRAM_SIZE, [REGION_IO] = IO_SIZE,
    [REGION_PALETTE] = PALETTE_SIZE, [REGION_VRAM] = VRAM_SIZE,   [REGION_OAM] = OAM_SIZE,
    [REGION_SRAM] = SAVE_AREA_SIZE,
};

bool decoder_fail(Decoder *decoder, const char *problem) {
  decoder->problem = problem;
  return false;
}

bool decoder_peek(Decoder *decoder, Code *code) {
  const CodeLine *line = &decoder->lines[decoder->taken];
  if (decoder->taken == decoder->count || line->format != decoder->lines[0].format)
    return decoder_fail(decoder, "the code lacks the further lines that its type needs");
  switch (decoder->format) {
  case FORMAT_GAMESHARK: *code = gameshark_decrypt(line->code); break;
  case FORMAT_ACTION_REPLAY: *code = action_replay_decrypt(line->code); break;
  case FORMAT_CODEBREAKER: *code = codebreaker_decrypt(decoder->key, line->code); break;
  default: *code = line->code;
  }
  return true;
}

bool decoder_take(Decoder *decoder, Code *code) {
  if (!decoder_peek(decoder, code)) return false;
  decoder->taken++;
  return true;
}

bool decoder_unused(Decoder *decoder, uint32_t bits) {
  return !decoder->strict || !bits || decoder_fail(decoder, "the code has digits that its type does not use");
}

bool decoder_is_address(const Decoder *decoder, uint32_t address) {
  uint32_t size = address >> 24 < REGION_COUNT ? region_sizes[address >> 24] : 0;
  return size && (!decoder->strict || bit_field(address, 0, 24) < size);
}

static bool reaches_memory(const Decoder *decoder, const Step *step) {
  if (step->kind == STEP_PATCH_ROM || step->kind == STEP_ELSE || step->kind == STEP_END_IF) return true;
  if (step->kind == STEP_IF_FALSE && !decoder->strict) return true;
  if (step->kind > STEP_END_IF && !decoder->strict && address_in_rom(step->address)) return true;
  if (decoder->strict && step->address % step->width) return false;
  return decoder_is_address(decoder, step->address) && step->repeats <= MAX_REPEATS &&
         (!decoder->strict || decoder_is_address(decoder, step->address + step->repeats * step->stride));
}

bool decoder_add(Decoder *decoder, Step step) {
  if (!reaches_memory(decoder, &step))
    return decoder_fail(decoder, "the code's address is not in the console's memory");
  uint32_t mask = UINT32_MAX >> (32 - 8 * step.width);
  if (!decoder_unused(decoder, step.value & ~mask)) return false;
  step.value &= mask;
  VECTOR_PUSH(decoder->steps, step);
  return true;
}

bool decoder_shared_code(Decoder *decoder, Code code, bool *good) {
  *good = code.address != reseed_mark;
  if (*good) return code.value == GAME_ID_MARK;
  decoder->recognised = true;
  decoder->problem = "this DEADFACE code changes the encryption by tables inside the device, which gbaot does not "
                     "have; use the raw form of the codes after it";
  return true;
}

static bool poke_decode(Decoder *decoder) {
  Code code;
  if (!decoder_take(decoder, &code)) return false;
  return decoder_add(
      decoder,
      (Step){.kind = STEP_WRITE, .width = decoder->lines[0].poke_width, .address = code.address, .value = code.value});
}

static bool decode_as(Decoder *decoder, CodeFormat format, bool strict) {
  decoder->format = format;
  decoder->strict = strict;
  decoder->taken = 0;
  decoder->recognised = false;
  switch (format) {
  case FORMAT_GAMESHARK:
  case FORMAT_GAMESHARK_RAW: return gameshark_decode(decoder);
  case FORMAT_CODEBREAKER: return codebreaker_decode(decoder);
  case FORMAT_POKE: return poke_decode(decoder);
  default: return action_replay_decode(decoder);
  }
}

/* A bit for each format in which the code makes sense. */
static unsigned likely_formats(Decoder decoder) {
  Steps scratch = {0};
  decoder.steps = &scratch;
  unsigned formats = 0;
  for (CodeFormat format = 0; format < FORMAT_UNKNOWN; format++)
    formats |= (unsigned)(decode_as(&decoder, format, true) || decoder.recognised) << format;
  free(scratch.items);
  return formats;
}

static Decoder decoder_at(const CodeLines *lines, size_t position, size_t *cheat_end) {
  if (*cheat_end <= position) *cheat_end = position;
  while (*cheat_end < lines->count && lines->items[*cheat_end].cheat == lines->items[position].cheat) ++*cheat_end;
  return (Decoder){.lines = &lines->items[position], .count = *cheat_end - position};
}

/* Counts the lines that make sense in only one format. */
static void count_votes(const CodeLines *lines, size_t votes[FORMAT_UNKNOWN]) {
  size_t cheat_end = 0;
  for (size_t i = 0; i < lines->count; i++) {
    if (lines->items[i].format != FORMAT_UNKNOWN) continue;
    unsigned formats = likely_formats(decoder_at(lines, i, &cheat_end));
    if (__builtin_popcount(formats) == 1) votes[__builtin_ctz(formats)]++;
  }
}

/* The one of `formats` with the most votes; FORMAT_UNKNOWN if there is a tie. */
static CodeFormat elect(unsigned formats, const size_t votes[FORMAT_UNKNOWN]) {
  CodeFormat winner = FORMAT_UNKNOWN;
  size_t best = 0;
  for (CodeFormat format = 0; format < FORMAT_UNKNOWN; format++) {
    if (!bit_set(formats, format) || votes[format] + 1 < best) continue;
    winner = votes[format] + 1 > best ? format : FORMAT_UNKNOWN;
    best = votes[format] + 1;
  }
  return winner;
}

static bool decode_unknown(Decoder *decoder, const size_t votes[FORMAT_UNKNOWN]) {
  unsigned formats = likely_formats(*decoder);
  Code typed = decoder->lines[0].code;
  if (typed.value == GAME_ID_MARK || typed.address == reseed_mark) formats = 1U << FORMAT_GAMESHARK_RAW; /* shared */
  if (!formats)
    return decoder_fail(decoder, "this is no GameShark or Action Replay code, raw or encrypted; check it, or name its "
                                 "device on a line above: !GSAv1, !GSAv1 raw, !PARv3 or !PARv3 raw");
  CodeFormat format = elect(formats, votes);
  if (format != FORMAT_UNKNOWN) return decode_as(decoder, format, true);
  return decoder_fail(decoder, "this code makes sense for more than one device; name it on a line above: !GSAv1, "
                               "!GSAv1 raw, !PARv3 or !PARv3 raw");
}

bool cheat_lines_decode(const char *name, const CodeLines *lines, CodeBreakerKey *key, Steps *steps, Error *error) {
  size_t votes[FORMAT_UNKNOWN] = {0};
  count_votes(lines, votes);
  size_t cheat_end = 0;
  for (size_t position = 0; position < lines->count;) {
    const CodeLine *line = &lines->items[position];
    Decoder decoder = decoder_at(lines, position, &cheat_end);
    decoder.key = key;
    decoder.steps = steps;
    size_t first = steps->count;
    if (!(line->format == FORMAT_UNKNOWN ? decode_unknown(&decoder, votes) : decode_as(&decoder, line->format, false)))
      return error_set(error, "%s: line %u: %08X: %s", name, line->line, line->code.address, decoder.problem);
    for (size_t i = first; i < steps->count; i++) {
      steps->items[i].cheat = line->cheat;
      steps->items[i].position = position;
    }
    position += decoder.taken;
  }
  return true;
}
