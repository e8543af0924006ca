/* The file that a user names as a ROM, before anything is known of it. It is mapped, so that a huge file costs nothing
 * to refuse. */
#pragma once

#include "runtime/support/file.h"

typedef struct {
  char *path;   /* of the file itself */
  char *member; /* what followed '#', or NULL */
  const uint8_t *data;
  size_t size;
  bool mapped;
} Source;

/* `name` is a path, or ARCHIVE#MEMBER if no file has that whole name. Call source_close even after a failure. */
bool source_open(Source *source, const char *name, Error *error);
void source_close(Source *source);

/* The path of the file that `name` leads to; free it. */
char *source_path(const char *name);
