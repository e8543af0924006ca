/* The cartridge: its ROM, save chip and peripherals. */
#pragma once

#include "hw/types.h"

typedef struct {
  const uint8_t *rom; /* borrowed */
  uint32_t rom_size;
  /* In every ROM window, offsets from `plain_start` up to `plain_end` read as `rom` and have no effect. Both are
   * multiples of 4 and are set on insertion. A device that shows up between them later sets `plain_end` lower and
   * calls Host.map_changed. Everything else goes through cart_read_rom. */
  uint32_t plain_start, plain_end;
} Cart;

/* Plugs in a ROM, or none if `size` is 0, and detects its hardware. */
void cart_insert(Cart *cart, const uint8_t *rom, uint32_t size);
/* A power cycle: saved data and the clock stay. */
void cart_reset(Gba *gba);
void cart_visit(Gba *gba, StateVisitor *visitor);
void cart_event(Gba *gba);

/* The 16-bit bus, 08000000h to 0DFFFFFFh. `burst` is the length of the DMA transfer that writes, or 0 for the CPU. */
uint16_t cart_read_rom(Gba *gba, uint32_t address);
void cart_write_rom(Gba *gba, uint32_t address, uint16_t value, uint32_t burst);
/* The 8-bit bus, 0E000000h to 0FFFFFFFh. */
uint8_t cart_read_sram(Gba *gba, uint32_t address);
void cart_write_sram(Gba *gba, uint32_t address, uint8_t value);

/* Debug registers at 04FFF600h and above. The read returns `open_bus` where there is none. */
uint16_t cart_read_debug(Gba *gba, uint32_t address, uint16_t open_bus);
void cart_write_debug(Gba *gba, uint32_t address, uint16_t value, uint16_t mask);
