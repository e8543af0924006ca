/* A console with no CPU, driven through its registers, and instruments to measure its sound. */
#pragma once

#include "hw/gba.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

enum {
  NR10 = 0x60,
  NR11 = 0x62,
  NR13 = 0x64,
  NR21 = 0x68,
  NR23 = 0x6C,
  NR30 = 0x70,
  NR31 = 0x72,
  NR33 = 0x74,
  NR41 = 0x78,
  NR43 = 0x7C,
  SOUNDCNT_L = 0x80,
  SOUNDCNT_H = 0x82,
  SOUNDCNT_X = 0x84,
  SOUNDBIAS = 0x88,
  WAVE_RAM = 0x90,
  FIFO_A = 0xA0,
  FIFO_B = 0xA4,
  DMA1 = 0xBC,
  DMA2 = 0xC8,
  TIMER0 = 0x100,
  TIMER1 = 0x104,

  RESTART = 0x8000,
  USE_LENGTH = 0x4000,
  SAMPLE_CYCLES = CYCLES_PER_SECOND / APU_RATE,
  UNIT = 48, /* what one of the hardware's 1024 levels is in a sample */
};

/* Sound is on, and the Game Boy channels go to both sides at full volume. */
Gba *rig_create(void);
void rig_destroy(Gba *gba);

/* For cmocka: the state is a rig. */
int rig_setup(void **state);
int rig_teardown(void **state);
#define RIG_TEST(test) cmocka_unit_test_setup_teardown(test, rig_setup, rig_teardown)

uint16_t rig_read(Gba *gba, uint32_t offset);
void rig_write(Gba *gba, uint32_t offset, uint16_t value);
void rig_write_word(Gba *gba, uint32_t offset, uint32_t value);
void rig_start_timer(Gba *gba, uint32_t timer, unsigned period);
/* Lets a DMA channel feed a FIFO from the start of EWRAM. */
void rig_start_dma(Gba *gba, uint32_t channel, uint32_t fifo);

/* Runs events and DMA until the clock reaches `time`, or a little later if DMA is then under way. */
void rig_run_until(Gba *gba, Cycles time);
void rig_run(Gba *gba, Cycles cycles);
/* Drops the samples so far, and makes `count` more. */
void rig_record(Gba *gba, unsigned count);

/* The amplitude of one frequency in a side of the recording, in the hardware's levels. */
double rig_amplitude(const Gba *gba, unsigned side, double hertz);
/* The left side of the recording as it was before the output capacitor, in levels above its first sample's. */
void rig_levels(const Gba *gba, double *levels);
