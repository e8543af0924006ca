/* What the readers of symbol files share. Each adds to an unsorted list. */
#pragma once

#include "recompiler/load/symbols.h"
#include "runtime/support/text.h"

/* Adds `symbol` under a demangled copy of `name`. The names $a, $t and $d make it a mark. */
void symbols_add(Symbols *symbols, const char *name, Symbol symbol);

/* The offset in the image of what is loaded at an address, or SYMBOL_NO_OFFSET. */
uint32_t symbols_image_offset(uint32_t load_address, bool multiboot);

bool symbols_read_elf(const char *name, const uint8_t *data, size_t size, Symbols *symbols, Error *error);
bool symbols_read_text(const char *name, Text *text, Symbols *symbols, Error *error);
