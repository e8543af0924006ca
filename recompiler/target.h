/* The systems that a game can be built for, and all that differs between them. cmake/targets/ has their toolchains. */
#pragma once

#include "runtime/support/error.h"

typedef enum {
  OUTPUT_EXE,
  OUTPUT_OBJECT,
  OUTPUT_LLVM,
  OUTPUT_ASM,
  OUTPUT_LIBRETRO,
  OUTPUT_LIBRARY,
  OUTPUT_KIND_COUNT
} OutputKind;

static inline bool output_is_text(OutputKind kind) { return kind == OUTPUT_LLVM || kind == OUTPUT_ASM; }

typedef struct LinkJob LinkJob;
/* Writes a file in the job's workspace, and returns its path to free; or NULL. `linked` is the linker's output, once
 * there is one. */
typedef char *LinkStep(const LinkJob *job, const char *linked, Error *error);

/* How one kind of output is linked. Lists are of blank-separated words. */
typedef struct {
  const char *flags; /* NULL if the target has no such output */
  const char *suffix;
  const char *front;     /* the archive that holds its entry points; NULL for an output without the runtime */
  LinkStep *add_input;   /* makes one more file for the linker; may be NULL */
  LinkStep *package;     /* makes the output from what was linked; may be NULL */
  const char *companion; /* a file of the kit that goes beside the output; may be NULL */
  bool holds_name;       /* programs that link with it look for the name that it was linked under */
} Product;

typedef struct {
  const char *name;
  const char *triple, *features; /* LLVM's */
  bool is_wasm;                  /* docs/architecture.md says what is then translated otherwise */
  const char *compile_flags;     /* for hooks */
  const char *link_flags;        /* for whatever holds the runtime */
  const char *libraries;         /* of the system */
  const Product *products;       /* by OutputKind */
} Target;

/* The machine that gbaot runs on. */
const Target *target_host(void);
/* The error lists the names that there are. */
const Target *target_find(const char *name, Error *error);
