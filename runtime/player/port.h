/* What the command line plugs into the machines' link ports. */
#pragma once

#include "runtime/link/link.h"
#include "runtime/player/options.h"

/* Fails on link options that do not go together. */
bool port_check_options(const Options *options, Error *error);

/* The game in the slot of machine `seat`. */
const Game *port_game(const Options *options, const Game *game, unsigned seat);

/* Links the machines; destroy `*link` even if this fails. A headless listener waits here for its peer. */
bool port_open(Link **link, Machine *const *machines, const Options *options, Error *error);

/* Prints what the link has to say, and returns it; NULL if nothing. */
const char *port_report(Link *link, const Options *options);
