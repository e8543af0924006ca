/* Cheat files as text: from a plain list or a libretro .cht file to lines of code. */
#pragma once

#include "runtime/cheats/ciphers.h"
#include "runtime/support/alloc.h"
#include "runtime/support/error.h"

typedef enum {
  FORMAT_GAMESHARK,
  FORMAT_GAMESHARK_RAW,
  FORMAT_ACTION_REPLAY,
  FORMAT_ACTION_REPLAY_RAW,
  FORMAT_UNKNOWN, /* one of the four above, which all have sixteen digits */
  FORMAT_CODEBREAKER,
  FORMAT_POKE, /* ADDRESS:VALUE */
} CodeFormat;

typedef struct {
  Code code;
  CodeFormat format;
  unsigned poke_width;
  unsigned cheat; /* the same for all lines of one cheat */
  unsigned line;  /* in the file */
} CodeLine;

typedef VECTOR(CodeLine) CodeLines;

/* The directives that name the formats of sixteen digits. */
extern const char *const code_format_directives[FORMAT_UNKNOWN];

/* Lists the codes of the cheats that are switched on. */
bool cheat_list_parse(const char *name, const uint8_t *data, size_t size, CodeLines *lines, Error *error);
