/* Flattens a linked ARM ELF file into the image that objcopy would make of it. */
#pragma once

#include "recompiler/load/rom.h"

bool elf_has_magic(const uint8_t *data, size_t size);

/* Sets the ROM's data, size, kind and sections. Its symbols are left to the caller. */
bool elf_flatten(const char *name, const uint8_t *data, size_t size, Rom *rom, Error *error);
