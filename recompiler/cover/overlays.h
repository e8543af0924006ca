/* Sorts the code that ran in RAM into overlays. An overlay is either a plain copy of a part of the ROM, or, for code
 * that was unpacked or generated, a layer of pieces that do not contradict each other. */
#pragma once

#include "recompiler/cover/report.h"

/* Instructions in a row. */
typedef struct {
  uint32_t address, size;
  unsigned unit; /* the size of one */
  const uint8_t *bytes;
} Piece;

typedef VECTOR(Piece) Pieces;

typedef struct {
  Report *report;
  uint32_t copies;           /* overlays below this number are traced to the ROM; the rest are layers */
  VECTOR(uint32_t *) layers; /* for each halfword of writable memory, 0 or its value plus 1 */
  uint32_t *rewritten;       /* likewise, 0 or the copy in which it was seen to differ from the ROM */
} Atlas;

enum { ATLAS_CHOICES = 16 };

/* Adds overlays to the report that account for all the pieces, which it reorders. */
void atlas_build(Atlas *atlas, Report *report, Pieces *pieces);
/* Writes the overlays that hold a piece, and returns how many: at least 1. */
size_t atlas_locate(Atlas *atlas, Piece piece, uint32_t overlays[ATLAS_CHOICES]);
void atlas_free(Atlas *atlas);
