/* What the hooks of hooks.c saw: a machine's user data in test_hooks.c. */
#pragma once

#include <stdbool.h>

typedef struct {
  bool meddle; /* whether to change arguments and results too */
  char text[256];
  unsigned ticks_begun, ticks_ended;
} HookLog;
