/* The two-axis tilt sensor in the upper half of the SRAM area. */
#pragma once

#include "hw/types.h"

typedef struct {
  uint16_t x, y; /* the last conversion */
  bool armed;    /* the first of the two writes that start one has come */
} Tilt;

void tilt_visit(Tilt *tilt, StateVisitor *visitor);
bool tilt_has_register(uint32_t address);
uint8_t tilt_read(const Tilt *tilt, uint32_t address);
/* Returns false if the write is not for the sensor. */
bool tilt_write(Gba *gba, uint32_t address, uint8_t value);
