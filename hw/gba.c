#include "hw/gba.h"

#include "hw/state.h"
#include "hw/system.h"

#include <string.h>

/* A frame is handed over between two instructions, and DMA can hold one up. It may do so for most of VBlank, while
 * the picture stays whole; then the instruction is put off, or if it has begun takes the bus for what it has left. */
enum { DMA_GRACE = 64 * CYCLES_PER_LINE };

static void mark_video_dirty(Memory *memory) { memset(memory->video_dirty, 1, VIDEO_SIZE >> VIDEO_DIRTY_SHIFT); }

void gba_reset(Gba *gba, uint32_t entry) {
  memset(gba->memory.ram, 0, sizeof gba->memory.ram);
  memset(gba->memory.video, 0, sizeof gba->memory.video);
  mark_video_dirty(&gba->memory);
  gba->paused = false;
  gba->frames = 0;
  gba->keypad.control = 0;
  registers_reset(&gba->cpu, entry);
  scheduler_reset(gba);
  system_reset(gba);
  irq_reset(gba);
  dma_reset(gba);
  timers_reset(gba);
  ppu_reset(gba);
  apu_reset(gba);
  sio_reset(gba);
  cart_reset(gba);
}

static void visit_cpu(Gba *gba, StateVisitor *visitor) { registers_visit(&gba->cpu, visitor); }

static void visit_memory(Gba *gba, StateVisitor *visitor) {
  STATE_ARRAY(visitor, &gba->memory, ram);
  STATE_ARRAY(visitor, &gba->memory, video);
  if (visitor->loading) mark_video_dirty(&gba->memory);
}

void gba_visit(Gba *gba, StateVisitor *visitor) {
  /* A device may look at those before it as it loads. */
  static const struct {
    const char *name;
    void (*visit)(Gba *gba, StateVisitor *visitor);
  } devices[] = {
      {"scheduler", scheduler_visit},
      {"cpu", visit_cpu},
      {"memory", visit_memory},
      {"system", system_visit},
      {"irq", irq_visit},
      {"dma", dma_visit},
      {"timers", timers_visit},
      {"keypad", keypad_visit},
      {"ppu", ppu_visit},
      {"apu", apu_visit},
      {"sio", sio_visit},
      {"cart", cart_visit},
  };
  STATE_FIELD(visitor, gba, frames);
  for (size_t i = 0; i < COUNT_OF(devices); i++) {
    visitor->enter(visitor, devices[i].name, 0);
    devices[i].visit(gba, visitor);
    visitor->leave(visitor);
  }
}

void gba_set_keys(Gba *gba, uint16_t held) { keypad_hold(gba, held); }

void gba_end_frame(Gba *gba) {
  gba->frames++;
  apu_catch_up(gba);
  gba->paused = true;
  gba->dma.yields_at = gba_now(gba) + DMA_GRACE;
  scheduler_yield(&gba->scheduler);
}
