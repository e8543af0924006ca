/* The cartridge's four-pin port, and the rhythm of the sensor samples. */
#pragma once

#include "samples/kit/kit.h"

#define GPIO_DATA (*(volatile uint16_t *)0x080000C4)
#define GPIO_DIRECTION (*(volatile uint16_t *)0x080000C6)
#define GPIO_CONTROL (*(volatile uint16_t *)0x080000C8)

/* A sensor sample takes two readings, this many frames apart. */
enum { FRAMES_BETWEEN_READINGS = 30 };

static inline void wait_frames(unsigned frames) {
  irq_enable(IRQ_VBLANK, NULL);
  while (frames--) bios_vblank_intr_wait();
}
