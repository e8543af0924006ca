/* Errors return to the caller with one line that names the file, the cause and the way out. */
#pragma once

#include <stdbool.h>

typedef struct {
  char message[1024];
} Error;

/* Writes the message, with control characters made harmless, and returns false. */
bool error_set(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));
