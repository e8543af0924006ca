/* The driver of a save chip of CHIP_SIZE bytes. */
#pragma once

#include "samples/kit/kit.h"

#ifndef CHIP_SIZE
#define CHIP_SIZE 0x8000
#endif

enum { RECORD_SIZE = 128, WAITCNT_SLOW_SAVES = 0x0303 };

/* Checks what is peculiar to the chip, without changing its memory. */
void chip_probe(void);
/* Erases what must be erased before a save. */
void chip_prepare(void);
void chip_read(uint32_t offset, uint8_t record[RECORD_SIZE]);
void chip_write(uint32_t offset, const uint8_t record[RECORD_SIZE]);
