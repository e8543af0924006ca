/* Decides whether bytes that nothing is known to reach look like a function. */
#pragma once

#include "recompiler/discover/disassembler.h"
#include "recompiler/discover/space.h"

typedef struct {
  Disassembler *disassembler;
  size_t examined; /* instructions so far: past a limit all guesses fail, so that no ROM can hold up a build */
} Vetter;

/* Every path from the code address must hold only instructions that a compiler would emit, and some path must end as
 * a function does. Each address is tried once. */
bool vet_function(Vetter *vetter, Space *space, uint32_t address);
