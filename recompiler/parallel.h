/* Runs independent jobs on several threads. */
#pragma once

#include <stddef.h>

/* Calls job(context, i) for each i below `count`, starting them in order, and returns when all have ended. */
void parallel_for(size_t count, unsigned threads, void (*job)(void *context, size_t index), void *context);
