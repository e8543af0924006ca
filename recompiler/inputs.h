/* Reads the files that a command names, and finds the code in them. */
#pragma once

#include "recompiler/discover/inventory.h"
#include "recompiler/request.h"
#include "runtime/saves/guard.h"
#include "runtime/support/file.h"

typedef struct {
  Rom rom;
  Bytes bios;       /* no data for the built-in one */
  Coverage profile; /* all the profiles, added up */
  bool has_profile;
  uint32_t explore; /* frames */
  bool small_regions;
} Inputs;

/* Call inputs_free even after a failure. */
bool inputs_load(const Request *request, Inputs *inputs, Error *error);
void inputs_free(Inputs *inputs);

/* Tells a guard of every file that the request names, and of those that go with the ROM. */
void inputs_keep(const Request *request, Guard *guard);
/* Whether -o can be written, and spares all those. */
bool inputs_check_output(const Request *request, FileKind kind, Error *error);

void inputs_discover(const Inputs *inputs, unsigned threads, Program *program);
/* The same, for people to read. */
Inventory inputs_take_inventory(const Inputs *inputs, unsigned threads);
