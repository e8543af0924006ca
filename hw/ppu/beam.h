/* Where the beam is. That follows from the clock alone, so DISPSTAT and VCOUNT are computed when they are read. */
#pragma once

#include "hw/types.h"

/* Cycles into a line. */
enum {
  MATCH_CYCLE = 1,
  VIDEO_DMA_CYCLE = 3,
  LATCH_CYCLE = 40,
  HBLANK_CYCLE = 1007,
  /* A line is drawn whole, from its inputs as they stand when its last pixel is out. So whatever is written in answer
   * to HBlank shows on the next line, and whatever is written in answer to VCOUNT shows on the same one. */
  DRAW_CYCLE = HBLANK_CYCLE,
};

/* The BIOS hands over to the game this far into a frame. */
enum { BOOT_POSITION = 126 * CYCLES_PER_LINE + 828 };

/* Cycles since line 0 began. */
static inline unsigned beam_position(Cycles time) { return ((uint64_t)time + BOOT_POSITION) % CYCLES_PER_FRAME; }
static inline unsigned beam_line(Cycles time) { return beam_position(time) / CYCLES_PER_LINE; }
static inline unsigned beam_cycle(Cycles time) { return beam_position(time) % CYCLES_PER_LINE; }

/* The first time after `time` that is `cycle` cycles into one of the lines from `first` to `last`. */
Cycles beam_next(Cycles time, unsigned first, unsigned last, unsigned cycle);

/* The three flags of DISPSTAT. */
uint16_t beam_flags(uint16_t dispstat, Cycles time);
