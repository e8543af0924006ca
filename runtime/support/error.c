#include "runtime/support/error.h"

#include <stdarg.h>
#include <stdio.h>

bool error_set(Error *error, const char *format, ...) {
  char message[sizeof error->message]; /* an argument may be the old message */
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  size_t i = 0;
  for (; message[i]; i++) error->message[i] = (unsigned char)message[i] < ' ' || message[i] == 0x7F ? '?' : message[i];
  error->message[i] = '\0';
  return false;
}
