/* DACS, the debugger's flash memory at the top of the ROM area. It reads like ROM, and is written with the Intel and
 * Sharp commands of Nintendo's flash cartridges. */
#pragma once

#include "hw/types.h"

typedef struct {
  uint8_t command; /* the last one, which says what reads give and what the next write means; 0 to read data */
  Cycles busy_until;
} Dacs;

void dacs_visit(Dacs *dacs, StateVisitor *visitor);
uint16_t dacs_read(Gba *gba, uint32_t offset);
void dacs_write(Gba *gba, uint32_t offset, uint16_t value);

/* Whether a write starts to identify, erase or program the chip. */
bool dacs_is_command(uint16_t value);
