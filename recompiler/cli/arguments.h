/* The arguments of gbaot's own commands, and their help. */
#pragma once

#include "recompiler/link/link.h"

#include <stdio.h>

enum { EXIT_USAGE = 2 };

typedef enum { COMMAND_BUILD = 1, COMMAND_RUN = 2, COMMAND_INFO = 4, COMMAND_DISASM = 8 } CommandBit;

typedef VECTOR(const char *) Words;

/* The texts are borrowed from argv. */
typedef struct {
  const char *rom, *output, *patch, *bios, *hooks;
  Words symbols, profiles;
  Words game_arguments; /* for `run`: whatever is not ours */
  OutputKind kind;
  unsigned threads;
  bool coverage, host_only, quiet, json, help;
} Arguments;

/* `argv` holds what follows the command's name. Call arguments_free even after a failure. */
bool arguments_parse(CommandBit command, int argc, char **argv, Arguments *arguments, Error *error);
void arguments_free(Arguments *arguments);
void arguments_print_help(CommandBit command, FILE *stream);
