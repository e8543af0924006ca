/* Finds the source files that DWARF names. */
#pragma once

#include "runtime/support/text.h"

/* The longest tail of `path` that is a file in `folder`, or else `path` itself; free it. `folder` may be NULL. */
char *source_locate(const char *path, const char *folder);

/* Reads it, unless it does not look like source: an ELF file can name any file, and reports are passed around. */
bool source_read(const char *path, const char *folder, Text *text);
