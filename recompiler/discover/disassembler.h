/* Instructions as text, through Capstone. Capstone decodes ARMv7, so what it reads differently from the ARM7TDMI is
 * put right here. One Disassembler serves one thread. */
#pragma once

#include "hw/types.h"

typedef struct Disassembler Disassembler;

typedef struct {
  char text[96];
} Disassembly;

Disassembler *disassembler_open(void);
void disassembler_close(Disassembler *disassembler);

/* The instruction at a code address. In Thumb state the top half of `opcode` is the halfword that follows, or 0 if that
 * is unknown: the first half of a bl pair is then shown as the whole call. */
Disassembly disassembler_text(Disassembler *disassembler, uint32_t address, uint32_t opcode);

/* Whether the two halfwords of `opcode` are a Thumb bl pair, and where the pair at a code address leads. */
bool disassembler_is_call_pair(uint32_t opcode);
uint32_t disassembler_call_target(uint32_t address, uint32_t opcode);

/* Whether Capstone takes this for an instruction; either half of a Thumb bl counts as one. It also accepts encodings
 * newer than ARMv4T, which our decoder calls undefined. */
bool disassembler_accepts(Disassembler *disassembler, uint32_t opcode, bool thumb);
