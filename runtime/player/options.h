/* A game's command line. */
#pragma once

#include "runtime/support/error.h"

#include <stdint.h>
#include <stdio.h>

enum { MAX_SEATS = 4 };

/* A number or a time that was not given. */
#define OPTION_UNSET (-1)

/* Strings point into argv, and are NULL unless given. */
typedef struct {
  const char *program; /* the name that messages begin with */
  bool help, version, headless, interpret;
  int64_t frames, every, link, rtc;
  const char *input, *record_input;
  const char *screenshot, *dump_frames, *audio, *stats, *coverage_out;
  const char *save, *save_type, *cheats;
  const char *load_state, *save_state;
  const char *settings, *rom_path, *missed_profile;
} Options;

/* Fails on bad usage. `program` is set even then. */
bool options_parse(Options *options, int argc, char **argv, Error *error);
void options_print_help(const Options *options, FILE *stream);
