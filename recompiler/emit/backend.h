/* LLVM's optimiser and code generator. A Backend serves one thread. */
#pragma once

#include "recompiler/target.h"

#include <llvm-c/Core.h>
#include <llvm-c/TargetMachine.h>

typedef struct {
  LLVMContextRef context;
  LLVMTargetMachineRef machine;
  LLVMModuleRef module;
  const Target *target;
  bool thorough;
} Backend;

/* Once, before any Backend is opened. */
void backend_initialise(void);

/* Makes an empty module. Without `host_only` its code runs on any processor of the target. Without `thorough`
 * instructions are selected one by one; registers are allocated just as well. */
bool backend_open(Backend *backend, const Target *target, bool thorough, bool host_only, Error *error);
void backend_close(Backend *backend);

/* A name for the module's contents and the settings, under which its object can be cached; free it. */
char *backend_content_name(const Backend *backend);

bool backend_optimise(Backend *backend, Error *error);

/* Returns an object or assembly to dispose of, or NULL. */
LLVMMemoryBufferRef backend_generate(Backend *backend, LLVMCodeGenFileType type, Error *error);
