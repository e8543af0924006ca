/* The interrupt controller: IE, IF and IME, and the halt that they end. */
#pragma once

#include "hw/types.h"

typedef enum {
  IRQ_VBLANK,
  IRQ_HBLANK,
  IRQ_VCOUNT,
  IRQ_TIMER0,
  IRQ_SERIAL = 7,
  IRQ_DMA0,
  IRQ_KEYPAD = 12,
  IRQ_GAMEPAK,
} IrqSource;

typedef struct {
  bool line; /* the CPU's IRQ input */
} Irq;

void irq_raise(Gba *gba, IrqSource source);
