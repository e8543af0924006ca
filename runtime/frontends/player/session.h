/* One run of a game on one to four machines, with its saves, replayed input and outputs. The window and the headless
 * loop differ only in when they ask for a frame and what they hold down. */
#pragma once

#include "runtime/frontends/player/capture.h"
#include "runtime/frontends/player/debugging.h"
#include "runtime/frontends/player/media.h"
#include "runtime/frontends/player/port.h"
#include "runtime/frontends/player/seat.h"

typedef struct {
  const Options *options;
  Seat seats[MAX_SEATS];
  unsigned seat_count;
  Link *link;
  InputScript replay;  /* the first machine's */
  Capture capture;     /* of the first machine */
  Debugging debugging; /* likewise */
  Controls applied;    /* to the first machine in the last frame */
  Error notice;        /* the last thing that the user was told, for a window to show and clear */
  Machine *previewer;  /* draws the pictures of states; NULL until one is asked for */
} Session;

/* The session must not move. Call session_close even if this fails. */
bool session_open(Session *session, const Game *game, const Options *options, Error *error);
/* Runs every machine for a frame, whose picture and sound stay there until the next. */
bool session_run_frame(Session *session, const Controls live[MAX_SEATS], Error *error);
/* Whether the frames asked for have run, or a signal came. */
bool session_is_over(const Session *session);
/* Writes the saves and outputs. */
bool session_finish(Session *session, Error *error);
void session_close(Session *session);

/* Tells the user of something that does not stop the game. */
void session_notify(Session *session, const char *message);
/* Writes saves that are due. Frames do it; a paused window must. */
void session_tick_saves(Session *session);
/* Writes every save now, as before the machines' memory is replaced. Reports the first that failed. */
bool session_flush_saves(Session *session, Error *error);
void session_reset(Session *session);
/* A state holds no picture, so this draws the frame after it, which lasts until the next call. Returns NULL if the
 * state is refused, with a message that begins with `name`. */
const Picture *session_preview(Session *session, const char *name, Bytes state, Error *error);
/* Draws the same for the state that has just been loaded, as both the picture shown and the one before it. */
void session_show_loaded(Session *session, Picture shown, Picture before);
/* Sets the cartridges' clocks to the host's again after pauses and fast-forwarding, unless an option fixes them. */
void session_follow_host_clock(Session *session);
