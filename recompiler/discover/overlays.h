/* Works out which contents RAM had while code ran in it. */
#pragma once

#include "recompiler/discover/trace.h"

/* Adds a space for each image of RAM that the ROM declares or the profile saw, the hottest first, and gives it the
 * runs whose bytes it holds. Instructions that the game rewrites in place are marked as patched. */
void overlays_add_spaces(Tracer *tracer, const Rom *rom, const Coverage *profile);
