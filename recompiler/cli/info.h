/* `gbaot info`: a ROM's header, its cartridge hardware and the code found in it, as text or JSON. */
#pragma once

#include "recompiler/cli/arguments.h"

int info_command(const Arguments *arguments, Error *error);
