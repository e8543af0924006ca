/* The built-in BIOS: a small ARM image for vectors, interrupt dispatch and waiting, and C for the calls that compute.
 */
#pragma once

#include "hw/gba.h"

typedef struct {
  bool built_in; /* false when the image is a dump */
} Bios;

extern const uint8_t bios_image[BIOS_SIZE];

/* The built-in image reaches C through these undefined ARM instructions. */
static inline bool bios_is_host_call(uint32_t opcode) { return (opcode & 0xFFF000F0) == 0xE7F000F0; }

/* Does the host call `opcode` at r15 - 8, spends its cycles, and returns the code address to branch to. A long call
 * returns its own address at each event, so that interrupts are served. */
uint32_t bios_host_call(Bios *bios, Gba *gba, uint32_t opcode);

void bios_reset(Bios *bios);
void bios_visit(Bios *bios, StateVisitor *visitor);
