/* `gbaot run`: builds into the cache unless the game is there, plays it, and then translates what it missed. */
#pragma once

#include "recompiler/cli/arguments.h"

/* Returns the game's exit status. */
int run_command(const Arguments *arguments, Error *error);
