/* Compiles a --hooks file, and gives each of its hooks an address. */
#pragma once

#include "recompiler/link/link.h"
#include "recompiler/load/symbols.h"

typedef struct {
  char *object;               /* to be linked */
  VECTOR(uint32_t) addresses; /* without bit 0, sorted, each once */
} CompiledHooks;

/* Call hooks_discard even after a failure. */
bool hooks_compile(const char *source, const Symbols *symbols, const Kit *kit, const Workspace *workspace,
                   CompiledHooks *hooks, Error *error);
void hooks_discard(CompiledHooks *hooks);

/* A hash of the file with all that it includes. */
bool hooks_hash(const char *source, const Kit *kit, const Workspace *workspace, uint64_t *hash, Error *error);
