/* `gbaot disasm`: a listing of the code found, on standard output. */
#pragma once

#include "recompiler/cli/arguments.h"

int disasm_command(const Arguments *arguments, Error *error);
