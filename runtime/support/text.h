/* The one place where typed text is read: byte-order marks, UTF-16 and every kind of line end stop here. */
#pragma once

#include "runtime/support/file.h"

typedef struct {
  char *data; /* UTF-8, with \n line ends; free it */
  char *cursor;
  unsigned line; /* the number of the line last returned, from 1 */
} Text;

/* `name` is for messages. Binary data is refused. */
bool text_decode(const char *name, const uint8_t *data, size_t size, Text *text, Error *error);
bool text_read(const char *path, Text *text, Error *error);

/* The next line without the blanks around it, which the caller may change; NULL at the end. */
char *text_next_line(Text *text);

/* Cuts the blanks from the end of a string, and returns its first character that is not one. */
char *text_trim(char *string);
