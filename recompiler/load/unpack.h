/* Takes the ROM out of an archive (zip, 7z, rar, tar) or a compressed file (gz, xz, bz2, zst), through libarchive. */
#pragma once

#include "runtime/support/file.h"

#include <stdbool.h>

bool unpack_recognises(const uint8_t *data, size_t size);

/* `member` names the file to take, or is NULL if there should be just one ROM. Nothing is kept in memory before it is
 * known to fit a cartridge. */
bool unpack(const char *name, const uint8_t *data, size_t size, const char *member, Bytes *contents, Error *error);
