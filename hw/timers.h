/* The four timers. A running timer is never ticked: its count is derived from the clock. */
#pragma once

#include "hw/types.h"

enum { TIMER_COUNT = 4 };

typedef struct {
  uint16_t reload, control;
} TimerSettings;

typedef struct {
  TimerSettings settings;
  TimerSettings written; /* they become the settings one cycle after a write */
  uint16_t count;        /* at `counted_at` */
  uint16_t old_count;    /* what a timer that is just starting reads until `counted_at` */
  Cycles counted_at;
  Cycles irq_at; /* the next overflow that will set a clear flag of IF, or NEVER */
} Timer;

typedef struct {
  Timer timers[TIMER_COUNT];
  Cycles applies_at; /* when what was written takes effect, or NEVER */
  bool frozen;       /* in stop mode */
} Timers;

void timers_reset(Gba *gba);
void timers_visit(Gba *gba, StateVisitor *visitor);
void timers_event(Gba *gba);
/* A timer's flag in IF was cleared. */
void timers_reschedule(Gba *gba);
void timers_freeze(Gba *gba, bool frozen);

/* Registers 100h to 10Eh, as for ppu_read, ppu_write and ppu_stable_until. */
uint16_t timers_read(const Gba *gba, uint32_t offset);
void timers_write(Gba *gba, uint32_t offset, uint16_t value, uint16_t mask);
Cycles timers_stable_until(const Gba *gba, uint32_t offset);

/* Overflows fall on `first`, `first + period` and so on, until a timer register is next written. */
typedef struct {
  Cycles first; /* NEVER if the timer does not run */
  Cycles period;
} TimerOverflows;

/* The overflows of a timer after the present cycle. A change to timer 0 or 1 calls apu_catch_up before it takes
 * effect and apu_reschedule after. */
TimerOverflows timer_overflows(const Gba *gba, unsigned index);
