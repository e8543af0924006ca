/* The ROM chip's four-pin port, and what hangs on it: the clock, the solar sensor, the gyro and the rumble motor. */
#pragma once

#include "hw/cart/rtc.h"

/* Offsets in the ROM. */
enum { GPIO_DATA = 0xC4, GPIO_DIRECTION = 0xC6, GPIO_CONTROL = 0xC8, GPIO_END = 0xCA };

typedef struct {
  uint8_t data;      /* as written */
  uint8_t direction; /* a set bit is an output */
  bool readable;
  bool was_readable; /* since power-on; the registers then stay outside the plain range of the ROM */
  Rtc rtc;
  uint8_t solar_ramp;
  uint16_t gyro_bits; /* the conversion, shifted out from the top */
  Cycles rumbles_until;
} Gpio;

void gpio_reset(Gba *gba);
void gpio_visit(Gpio *gpio, StateVisitor *visitor);
uint16_t gpio_read(const Gba *gba, uint32_t offset);
void gpio_write(Gba *gba, uint32_t offset, uint16_t value);
