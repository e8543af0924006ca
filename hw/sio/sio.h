/* The link port. */
#pragma once

#include "hw/types.h"

typedef struct {
  uint16_t siocnt, rcnt;
} Sio;

void sio_reset(Gba *gba);
void sio_visit(Gba *gba, StateVisitor *visitor);
void sio_event(Gba *gba);

/* Registers 120h to 12Eh and 134h to 15Eh, as for ppu_read and ppu_write. */
uint16_t sio_read(Gba *gba, uint32_t offset, uint16_t open_bus);
void sio_write(Gba *gba, uint32_t offset, uint16_t value, uint16_t mask);
