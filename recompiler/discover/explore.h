/* The run at build time: plays the ROM in the interpreter with generated key presses. */
#pragma once

#include "recompiler/discover/program.h"

/* Adds what ran to `profile`. The result does not depend on the number of threads. */
void explore(const Rom *rom, const DiscoverOptions *options, Coverage *profile);
