/* The three ways in which homebrew prints to a debugger: mGBA's registers, no$gba's, and Nintendo's AGBPrint. */
#pragma once

#include "hw/types.h"

enum { DEBUG_LINE_SIZE = 0x100, DEBUG_AGB_RING_SIZE = 0x800 };

typedef struct {
  bool mgba_enabled;
  uint8_t mgba_text[DEBUG_LINE_SIZE];
  uint16_t nocash_pointer;                /* the low half of the address being written */
  bool agb_present;                       /* the debugger's memory has been unlocked at least once */
  uint16_t agb_context[4];                /* request, bank, get, put */
  uint16_t agb_ring[DEBUG_AGB_RING_SIZE]; /* the 64 KiB buffer, mirrored: it is drained as it is filled */
  uint8_t line[DEBUG_LINE_SIZE];          /* characters that await the end of their line */
  uint16_t line_length;
  Cycles flush_at; /* when they are printed without one */
} DebugPort;

void debug_visit(DebugPort *debug, StateVisitor *visitor);

/* AGBPrint's memory lies near the top of the ROM area; `offset` is within that area. */
bool debug_agb_answers(const DebugPort *debug, uint32_t offset);
bool debug_agb_listens(const DebugPort *debug, uint32_t offset);
uint16_t debug_agb_read(const DebugPort *debug, uint32_t offset);
void debug_agb_write(Gba *gba, uint32_t offset, uint16_t value);

/* Prints a line that has not been ended. */
void debug_flush(Gba *gba);
