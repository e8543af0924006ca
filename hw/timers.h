/* The four timers. A running timer is never ticked: its count is derived from the clock. */
#pragma once

#include "hw/types.h"

typedef struct {
  uint16_t reload[4];
} Timers;

/* Overflows fall on `first`, `first + period` and so on, until a timer register is next written. */
typedef struct {
  Cycles first; /* NEVER if the timer does not run */
  Cycles period;
} TimerOverflows;

/* The overflows of a timer after the present cycle. A change to timer 0 or 1 calls apu_catch_up before it takes
 * effect and apu_reschedule after. */
TimerOverflows timer_overflows(const Gba *gba, unsigned index);
