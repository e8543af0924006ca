#include "tests/ppu/console.h"

#include <sys/mman.h>

#include "hw/ppu/beam.h"
#include "runtime/support/alloc.h"

int console_create(void **state) {
  Gba *gba = alloc_pages(sizeof *gba);
  gba_reset(gba, ROM_BASE);
  for (unsigned i = 0; i < SPRITE_COUNT; i++) console_write(gba, OBJ_ATTRIBUTES + i * OAM_ENTRY_SIZE, 0x0200);
  *state = gba;
  return 0;
}

int console_destroy(void **state) { return munmap(*state, sizeof(Gba)); }

void console_write(Gba *gba, uint32_t address, uint16_t value) { bus_poke(gba, address, value, 2); }

void console_fill(Gba *gba, uint32_t address, uint16_t value, unsigned halfwords) {
  for (unsigned i = 0; i < halfwords; i++) console_write(gba, address + 2 * i, value);
}

uint16_t console_read(Gba *gba, uint32_t address) { return bus_peek(gba, address, 2); }

void console_wait(Gba *gba, Cycles cycles) {
  gba->scheduler.budget -= (int32_t)cycles;
  scheduler_run(gba);
  gba->paused = false;
}

void console_wait_for(Gba *gba, unsigned line, unsigned cycle) {
  console_wait(gba, beam_next(gba_now(gba), line, line, cycle) - gba_now(gba));
}

void console_end_frame(Gba *gba) { console_wait_for(gba, SCREEN_HEIGHT, 0); }

void console_draw_frame(Gba *gba) {
  console_end_frame(gba);
  console_end_frame(gba);
}
