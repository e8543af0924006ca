/* The mapper of the 64 MiB video cartridges. The console sees only sixteen pages of 512 bytes, each of which shows
 * any part of the ROM. */
#pragma once

#include "hw/types.h"

enum { MAPPER_ROM_SIZE = 0x4000000, MAPPER_PAGES = 16 };

typedef struct {
  uint16_t registers[8]; /* the halves of: command, ROM address, window address, count of pages */
  uint32_t pages[MAPPER_PAGES];
} Mapper;

void mapper_reset(Mapper *mapper);
void mapper_visit(Mapper *mapper, StateVisitor *visitor);
/* The offset in the ROM that an offset in the window shows; beyond any ROM if nothing is mapped there. */
uint32_t mapper_translate(const Mapper *mapper, uint32_t offset);
void mapper_write(Mapper *mapper, uint32_t offset, uint16_t value);
