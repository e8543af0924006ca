/* The sound processor. It mixes lazily, in spans: when a write would change its output, or the frame ends. */
#pragma once

#include "hw/types.h"

enum { APU_RATE = 32768, APU_CAPACITY = 8192 };

typedef struct {
  int16_t samples[APU_CAPACITY][2]; /* left and right; whoever takes them sets the count to 0 */
  uint32_t sample_count;
} Apu;

void apu_reset(Gba *gba);
void apu_visit(Gba *gba, StateVisitor *visitor);
void apu_event(Gba *gba);
void apu_reschedule(Gba *gba);
void apu_catch_up(Gba *gba);

/* Registers 060h to 0A6h, as for ppu_read and ppu_write. */
uint16_t apu_read(Gba *gba, uint32_t offset, uint16_t open_bus);
void apu_write(Gba *gba, uint32_t offset, uint16_t value, uint16_t mask);
/* A whole word into FIFO A (0) or B (1). */
void apu_write_fifo(Gba *gba, unsigned fifo, uint32_t word);
