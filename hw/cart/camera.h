/* The e-Reader's camera module, as its two-wire serial bus shows it. */
#pragma once

#include "hw/types.h"

enum { CAMERA_DATA = 1 << 0, CAMERA_CLOCK = 1 << 1, CAMERA_REGISTERS = 0x80 };

typedef struct {
  uint8_t registers[CAMERA_REGISTERS];
  uint8_t phase; /* what the current byte is */
  uint8_t bits;  /* of it that have been clocked; the ninth is its acknowledgement */
  uint8_t byte;
  uint8_t index;
  bool output; /* the level that the camera puts on the data line */
} Camera;

void camera_reset(Camera *camera);
void camera_visit(Camera *camera, StateVisitor *visitor);
/* The two lines have changed. */
void camera_drive(Camera *camera, uint8_t before, uint8_t lines);
