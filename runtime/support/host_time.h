/* The host's clocks. */
#pragma once

#include <stdint.h>
#include <time.h>

/* Nanoseconds of CLOCK_MONOTONIC. */
static inline int64_t host_nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

static inline int64_t host_milliseconds(void) { return host_nanoseconds() / 1000000; }
static inline double host_seconds(void) { return (double)host_nanoseconds() * 1e-9; }

/* Seconds since 1970 on the wall clock, at a Unix time. */
static inline int64_t host_local_time(time_t stamp) {
  struct tm parts;
  return localtime_r(&stamp, &parts) ? stamp + parts.tm_gmtoff : 0;
}
