/* The e-Reader: its ports, its calibration data, and the pictures that it takes of a card moving through its slot. */
#pragma once

#include "hw/cart/camera.h"
#include "hw/cart/dotcode.h"
#include "hw/cart/save.h"

enum {
  EREADER_PORTS = 0x0DF80000, /* on the 16-bit bus */
  EREADER_REGISTERS = 0xFF80, /* on the 8-bit bus */
  EREADER_LINE_PIXELS = 320,
  EREADER_AREAS = 48, /* a picture is 8 by 6 of them */
};

typedef struct {
  uint16_t spare_port, reset_port;
  uint8_t boundaries[EREADER_AREAS];
  uint8_t control[2];
  uint8_t led_duration[2];
  Camera camera;
  uint8_t scanline[EREADER_LINE_PIXELS / 8];
  uint16_t row;      /* of the next scanline */
  uint16_t pictures; /* taken since this strip went in */
  Cycles line_at;
  Strip strip; /* in the slot */
} Ereader;

/* Writes the factory's calibration into flash, unless some is there. */
void ereader_calibrate(Save *save);
void ereader_reset(Ereader *ereader);
void ereader_visit(Ereader *ereader, StateVisitor *visitor);
void ereader_line_event(Gba *gba);

/* Puts a strip in the slot, unless one is there. It is pulled through as the game scans, and the slot is free again. */
bool ereader_insert(Ereader *ereader, const Strip *strip);

bool ereader_has_port(uint32_t address);
uint16_t ereader_read_port(const Ereader *ereader, uint32_t address);
void ereader_write_port(Ereader *ereader, uint32_t address, uint16_t value);
uint8_t ereader_read(const Ereader *ereader, uint32_t address);
void ereader_write(Gba *gba, uint32_t address, uint8_t value);
