#include "tests/apu/rig.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Gba *rig_create(void) {
  Gba *gba = aligned_alloc(_Alignof(Gba), sizeof *gba);
  assert_non_null(gba);
  memset(gba, 0, sizeof *gba);
  gba_reset(gba, IWRAM_BASE);
  rig_write(gba, 0, 0x80); /* forced blank: no time goes on drawing */
  rig_write(gba, SOUNDCNT_X, 0x80);
  rig_write(gba, SOUNDCNT_L, 0xFF77);
  rig_write(gba, SOUNDCNT_H, 2);
  return gba;
}

void rig_destroy(Gba *gba) { free(gba); }

int rig_setup(void **state) {
  *state = rig_create();
  return 0;
}

int rig_teardown(void **state) {
  rig_destroy(*state);
  return 0;
}

uint16_t rig_read(Gba *gba, uint32_t offset) { return (uint16_t)bus_peek(gba, IO_BASE + offset, 2); }
void rig_write(Gba *gba, uint32_t offset, uint16_t value) { bus_poke(gba, IO_BASE + offset, value, 2); }
void rig_write_word(Gba *gba, uint32_t offset, uint32_t value) { bus_poke(gba, IO_BASE + offset, value, 4); }

void rig_start_timer(Gba *gba, uint32_t timer, unsigned period) {
  rig_write_word(gba, timer, 0x800000 | (0x10000 - period));
}

void rig_start_dma(Gba *gba, uint32_t channel, uint32_t fifo) {
  rig_write_word(gba, channel, EWRAM_BASE);
  rig_write_word(gba, channel + 4, IO_BASE + fifo);
  rig_write_word(gba, channel + 8, 0xB6400000);
}

void rig_run_until(Gba *gba, Cycles time) {
  for (;;) {
    scheduler_run(gba);
    gba->paused = false;
    if (gba->dma.active) bus_idle(gba);
    Cycles left = time - gba_now(gba);
    if (left <= 0) return;
    if (gba->scheduler.budget > 0)
      gba->scheduler.budget -= (int32_t)(left < gba->scheduler.budget ? left : gba->scheduler.budget);
  }
}

void rig_run(Gba *gba, Cycles cycles) { rig_run_until(gba, gba_now(gba) + cycles); }

void rig_record(Gba *gba, unsigned count) {
  apu_catch_up(gba);
  gba->apu.sample_count = 0;
  rig_run(gba, (Cycles)count * SAMPLE_CYCLES);
  apu_catch_up(gba);
  assert_in_range(gba->apu.sample_count, count, count + 1);
  gba->apu.sample_count = count;
}

double rig_amplitude(const Gba *gba, unsigned side, double hertz) {
  unsigned count = gba->apu.sample_count;
  double real = 0;
  double imaginary = 0;
  for (unsigned i = 0; i < count; i++) {
    double windowed = gba->apu.samples[i][side] * (1 - cos(2 * M_PI * i / count));
    real += windowed * cos(2 * M_PI * hertz * i / APU_RATE);
    imaginary += windowed * sin(2 * M_PI * hertz * i / APU_RATE);
  }
  return 2 * hypot(real, imaginary) / count / UNIT;
}

void rig_levels(const Gba *gba, double *levels) {
  double charge = -gba->apu.samples[0][0];
  for (unsigned i = 0; i < gba->apu.sample_count; i++) {
    levels[i] = (gba->apu.samples[i][0] + charge) / UNIT;
    charge += gba->apu.samples[i][0] / 512.0;
  }
}
