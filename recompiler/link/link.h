/* Links translated objects with the runtime, through the system's C compiler. */
#pragma once

#include "recompiler/link/process.h"
#include "recompiler/link/workspace.h"

#include <stdint.h>

typedef enum { OUTPUT_EXE, OUTPUT_OBJECT, OUTPUT_LLVM, OUTPUT_ASM, OUTPUT_LIBRETRO, OUTPUT_LIBRARY } OutputKind;

/* Where the files that come with gbaot are, found from where the executable is. */
typedef struct {
  char *libraries; /* the runtime's archives */
  char *headers;   /* holds gbaot/ */
} Kit;

bool kit_find(Kit *kit, Error *error);
void kit_free(Kit *kit);
/* A number that changes whenever gbaot or its runtime is rebuilt or replaced. */
uint64_t kit_stamp(const Kit *kit);

/* A command that starts with the C compiler. */
Command link_compiler(void);

/* Fails at once if there is nothing to link with, before a translation is spent on it. */
bool link_check(const Workspace *workspace, Error *error);

/* `kind` is neither of the textual ones. */
bool link_output(const Kit *kit, OutputKind kind, char *const *objects, size_t count, const Workspace *workspace,
                 const char *path, Error *error);
