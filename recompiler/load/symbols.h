/* Names for addresses, from ELF files, no$gba .sym files and GNU ld maps. */
#pragma once

#include "hw/types.h"
#include "runtime/support/alloc.h"
#include "runtime/support/error.h"

typedef enum {
  SYMBOL_LABEL,    /* code or data; the state is unknown */
  SYMBOL_FUNCTION, /* bit 0 of the address is set for Thumb */
  SYMBOL_OBJECT,
  SYMBOL_MARK_ARM, /* $a, $t and $d: what follows is of this kind */
  SYMBOL_MARK_THUMB,
  SYMBOL_MARK_DATA,
} SymbolKind;

typedef struct {
  char *name; /* demangled */
  uint32_t address;
  uint32_t size;   /* 0 if unknown */
  uint32_t offset; /* where its bytes lie in the image, which tells overlays apart; UINT32_MAX if unknown */
  SymbolKind kind;
} Symbol;

/* Sorted by address. */
typedef VECTOR(Symbol) Symbols;

/* Adds the symbols of a file of any of the three kinds. */
bool symbols_load(const char *path, Symbols *symbols, Error *error);
void symbols_free(Symbols *symbols);
/* The name of the function or label at exactly this address (bit 0 is ignored), or NULL. */
const char *symbols_name_at(const Symbols *symbols, uint32_t address);
