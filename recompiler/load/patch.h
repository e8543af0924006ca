/* IPS, UPS and BPS patches. The last two carry checksums of the ROM before and after, and of themselves. */
#pragma once

#include "runtime/support/file.h"

/* Makes `result` from `source`; free its data. `name` is the patch's, for messages. */
bool patch_apply(const char *name, const Bytes *patch, const Bytes *source, Bytes *result, Error *error);
