/* What the save samples write. The tests include this too. */
#pragma once

#include <stdint.h>

enum { REPORT_GENERATION, REPORT_CHIP_ID, REPORT_WRITE_POLLS, REPORT_ERASE_POLLS };

/* A save has a record every so many bytes. */
static inline uint32_t pattern_stride(uint32_t chip_size) { return chip_size > 0x2000 ? 0x1000 : chip_size / 4; }

static inline uint8_t pattern_byte(unsigned generation, uint32_t offset) {
  return (uint8_t)(generation + offset * 7 + (offset >> 7) * 3 + (offset >> 12) * 11);
}
