/* What each byte of memory is, as far as coverage can tell. */
#pragma once

#include "recompiler/cover/report.h"

/* Where two apply, the later one wins. The page's script lists them in the same order. */
typedef enum {
  CLASS_UNKNOWN,
  CLASS_DATA_UNREAD, /* the header, a literal or a symbol's object */
  CLASS_SPECULATIVE,
  CLASS_DATA_READ,
  CLASS_UNTRANSLATED, /* code according to the symbols, neither translated nor run */
  CLASS_NEVER_RUN,
  CLASS_RUN,
  CLASS_MISSED,
  CLASS_ONLY_FIRST, /* these two only in a comparison, where CLASS_RUN is what both ran */
  CLASS_ONLY_SECOND,
  CLASS_COUNT,
} ByteClass;

typedef struct {
  const char *key, *text;
} ClassName;

extern const ClassName class_names[CLASS_COUNT];

/* A cell is a class above four bits of heat: the logarithm, to base 4, of how often it ran. */
enum { CELL_CLASS_SHIFT = 4 };

typedef struct {
  uint32_t base, size;
  uint8_t *cells; /* one for each byte; free it */
} ByteMap;

ByteClass classify_instruction(const Report *report, const ReportInstruction *instruction);
/* The ROM, in which code that ran from a copy is marked where it came from. */
ByteMap classify_rom(const Report *report);
void count_rom_classes(const Report *report, uint64_t totals[CLASS_COUNT]);
/* Another memory, with all its overlays on top of each other. */
ByteMap classify_memory(const Report *report, uint32_t base, uint32_t size);
