/* The four DMA channels. */
#pragma once

#include "hw/types.h"

typedef enum {
  DMA_ON_VBLANK,
  DMA_ON_HBLANK,
  DMA_ON_VIDEO,     /* a line of video capture */
  DMA_ON_VIDEO_END, /* the line on which video capture stops */
  DMA_ON_FIFO_A,
  DMA_ON_FIFO_B,
} DmaTrigger;

typedef struct {
  uint8_t active; /* a bit for each channel that wants the bus */
} Dma;

/* Whether a channel waits for this trigger. When an answer changes, ppu_reschedule or apu_reschedule is called. */
bool dma_awaits(const Gba *gba, DmaTrigger trigger);
void dma_trigger(Gba *gba, DmaTrigger trigger);
