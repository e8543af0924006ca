/* The display's timing: status flags, interrupts and DMA requests. Only moments that something awaits are events. */
#include "hw/ppu/beam.h"

#include "hw/gba.h"

enum {
  LAST_LINE = LINES_PER_FRAME - 1,
  IRQ_LAG = 1, /* a request follows its flag by a cycle */
  FIRST_CAPTURE_LINE = 2,
  CAPTURE_END_LINE = FIRST_CAPTURE_LINE + SCREEN_HEIGHT,
};

/* A DMA trigger or an interrupt that comes at one cycle of each of a range of lines. */
typedef struct {
  uint8_t first_line, last_line;
  uint16_t cycle;
  uint8_t irq_enable; /* its bit in DISPSTAT, or 0 for a DMA trigger */
  uint8_t target;     /* an IrqSource or a DmaTrigger */
} Signal;

static const Signal signals[] = {
    {SCREEN_HEIGHT, SCREEN_HEIGHT, 0, 0, DMA_ON_VBLANK},
    {0, SCREEN_HEIGHT - 1, HBLANK_CYCLE, 0, DMA_ON_HBLANK},
    {FIRST_CAPTURE_LINE, CAPTURE_END_LINE - 1, VIDEO_DMA_CYCLE, 0, DMA_ON_VIDEO},
    {CAPTURE_END_LINE, CAPTURE_END_LINE, VIDEO_DMA_CYCLE, 0, DMA_ON_VIDEO_END},
    {SCREEN_HEIGHT, SCREEN_HEIGHT, IRQ_LAG, DISPSTAT_VBLANK_IRQ, IRQ_VBLANK},
    {0, LAST_LINE, HBLANK_CYCLE + IRQ_LAG, DISPSTAT_HBLANK_IRQ, IRQ_HBLANK},
};

static unsigned match_line(uint16_t dispstat) { return dispstat >> 8; }

static Cycles earlier(Cycles a, Cycles b) { return a < b ? a : b; }

Cycles beam_next(Cycles time, unsigned first, unsigned last, unsigned cycle) {
  unsigned position = beam_position(time);
  unsigned line = (position + CYCLES_PER_LINE - cycle) / CYCLES_PER_LINE;
  if (line < first) line = first;
  if (line > last) line = first + LINES_PER_FRAME;
  return time + (line * CYCLES_PER_LINE + cycle - position);
}

uint16_t beam_flags(uint16_t dispstat, Cycles time) {
  unsigned line = beam_line(time);
  uint16_t flags = 0;
  if (line >= SCREEN_HEIGHT && line != LAST_LINE) flags |= DISPSTAT_VBLANK;
  if (beam_cycle(time) >= HBLANK_CYCLE) flags |= DISPSTAT_HBLANK;
  if (beam_line(time - MATCH_CYCLE) == match_line(dispstat)) flags |= DISPSTAT_MATCH;
  return flags;
}

Cycles ppu_stable_until(const Gba *gba, uint32_t offset) {
  if (offset != LCD_OFFSET(vcount) && offset != LCD_OFFSET(dispstat)) return NEVER;
  Cycles now = gba_now(gba);
  unsigned cycle = beam_cycle(now);
  Cycles line_start = now - cycle;
  if (offset == LCD_OFFSET(vcount)) return line_start + CYCLES_PER_LINE;
  uint16_t dispstat = gba->ppu.lcd.dispstat;
  if (cycle < MATCH_CYCLE && beam_flags(dispstat, now) != beam_flags(dispstat, line_start + MATCH_CYCLE))
    return line_start + MATCH_CYCLE;
  return line_start + (cycle < HBLANK_CYCLE ? HBLANK_CYCLE : CYCLES_PER_LINE);
}

static bool is_awaited(const Gba *gba, const Signal *signal) {
  return signal->irq_enable ? gba->ppu.lcd.dispstat & signal->irq_enable : dma_awaits(gba, signal->target);
}

static bool match_is_awaited(uint16_t dispstat) {
  return dispstat & DISPSTAT_MATCH_IRQ && match_line(dispstat) <= LAST_LINE;
}

static void schedule_after(Gba *gba, Cycles now) {
  uint16_t dispstat = gba->ppu.lcd.dispstat;
  Cycles next = beam_next(now, SCREEN_HEIGHT, SCREEN_HEIGHT, 0);
#pragma GCC unroll 8
  for (size_t i = 0; i < COUNT_OF(signals); i++) {
    const Signal *signal = &signals[i];
    if (is_awaited(gba, signal))
      next = earlier(next, beam_next(now, signal->first_line, signal->last_line, signal->cycle));
  }
  if (match_is_awaited(dispstat))
    next = earlier(next, beam_next(now, match_line(dispstat), match_line(dispstat), MATCH_CYCLE + IRQ_LAG));
  scheduler_set(gba, EVENT_PPU, next);
}

void ppu_reschedule(Gba *gba) {
  Cycles now = gba_now(gba);
  /* An event that is already due must still run; it will schedule the next. */
  if (gba->scheduler.due[EVENT_PPU] > now) schedule_after(gba, now);
}

void ppu_event(Gba *gba) {
  Cycles now = gba_now(gba);
  unsigned line = beam_line(now), cycle = beam_cycle(now);
  uint16_t dispstat = gba->ppu.lcd.dispstat;
  if (line == SCREEN_HEIGHT && cycle == 0) {
    ppu_catch_up(gba);
    gba_end_frame(gba);
  }
#pragma GCC unroll 8
  for (size_t i = 0; i < COUNT_OF(signals); i++) {
    const Signal *signal = &signals[i];
    if (cycle != signal->cycle || line < signal->first_line || line > signal->last_line) continue;
    if (!is_awaited(gba, signal)) continue;
    if (signal->irq_enable)
      irq_raise(gba, signal->target);
    else
      dma_trigger(gba, signal->target);
  }
  if (cycle == MATCH_CYCLE + IRQ_LAG && line == match_line(dispstat) && match_is_awaited(dispstat))
    irq_raise(gba, IRQ_VCOUNT);
  schedule_after(gba, now);
}
