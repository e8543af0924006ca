/* One run of a game on one to four machines, with its saves, replayed input and outputs. The window and the headless
 * loop differ only in when they ask for a frame and what they hold down. */
#pragma once

#include "runtime/player/capture.h"

/* A machine, and what is plugged into it. */
typedef struct {
  Machine *machine;
} Seat;

typedef struct {
  const Options *options;
  Seat seats[MAX_SEATS];
  unsigned seat_count;
  InputScript replay; /* the first machine's */
  Capture capture;    /* of the first machine */
} Session;

/* Call session_close even if this fails. */
bool session_open(Session *session, const Game *game, const Options *options, Error *error);
/* Runs every machine for a frame. Its picture and sound stay in the machines until the next. */
bool session_run_frame(Session *session, const Controls live[MAX_SEATS], Error *error);
/* Whether the frames asked for have run, or a signal came. */
bool session_is_over(const Session *session);
/* Writes the saves and outputs. */
bool session_finish(Session *session, Error *error);
void session_close(Session *session);
