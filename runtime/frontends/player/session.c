#include "runtime/frontends/player/session.h"

#include "runtime/frontends/player/companions.h"
#include "runtime/hooks/hooks.h"
#include "runtime/host/host.h"
#include "runtime/snapshot/snapshot.h"

#include <inttypes.h>
#include <string.h>
#include <time.h>

static bool clock_is_fixed(const Options *options) {
  return options->headless || options->input || options->rtc != OPTION_UNSET;
}

static int64_t power_on_time(const Session *session) {
  if (!clock_is_fixed(session->options)) return host_local_time(time(NULL));
  if (session->options->rtc != OPTION_UNSET) return session->options->rtc;
  return session->replay.power_on_time ? session->replay.power_on_time : FIXED_POWER_ON_TIME;
}

void session_follow_host_clock(Session *session) {
  if (clock_is_fixed(session->options) || (session->options->record_input && session->capture.frames)) return;
  int64_t now = host_local_time(time(NULL));
  for (unsigned i = 0; i < session->seat_count; i++) {
    Gba *gba = &session->seats[i].machine->gba;
    int64_t behind = now - rtc_host_time(gba);
    /* The two clocks' seconds do not begin together, and a game must not see time go to and fro. */
    if (behind < -1 || behind > 1) gba->host.sensors.power_on_time += behind;
  }
}

void session_notify(Session *session, const char *message) {
  error_set(&session->notice, "%s", message);
  fprintf(stderr, "%s: %s\n", session->options->program, session->notice.message);
}

static void take_notice(void *session, const char *message) { session_notify(session, message); }

/* What the user may not have meant, or may not know. */
static void advise(Session *session) {
  const Options *options = session->options;
  const InputScript *replay = &session->replay;
  Error note;
  if (options->rom_path && !options->patched && companions_point_out_patch(options->rom_path, &note))
    session_notify(session, note.message);
  if (input_find_dropped(replay, options->input, &note)) session_notify(session, note.message);
  if (!options->headless || !options->input || options->frames != OPTION_UNSET) return;
  error_set(&note, "%s ends at frame %" PRIu64 ", but without --frames the game runs on until it is interrupted",
            options->input, replay->changes.count ? replay->changes.items[replay->changes.count - 1].frame : 0);
  session_notify(session, note.message);
}

bool session_open(Session *session, const Game *game, const Options *options, Error *error) {
  *session = (Session){.options = options};
  if (options->input && !input_read(&session->replay, options->input, error)) return false;
  Machine *machines[MAX_SEATS];
  for (unsigned i = 0; i < options->link; i++) {
    Seat *seat = &session->seats[session->seat_count++];
    if (!seat_open(seat, i, port_game(options, game, i), options, error)) return false;
    machines[i] = seat->machine;
    seat->machine->gba.host.sensors.power_on_time = power_on_time(session);
    if (!seat_open_save(seat, i, options, take_notice, session, error)) return false;
  }
  session->link = port_create(machines, options);
  Seat *first = &session->seats[0];
  if (!seat_open_cheats(first, options, take_notice, session, error)) return false;
  if (!options->headless) companions_take_slots(options, game);
  if (options->load_state) {
    if (!snapshot_read(first->machine, options->load_state, error)) return false;
    saves_state_loaded(first->saves, false);
    session_follow_host_clock(session);
  }
  if (!capture_open(&session->capture, options, first->machine, error)) return false;
  if (options->reverse_eeprom && first->saves && !saves_reverse_eeprom(first->saves, error)) return false;
  advise(session);
  return port_open_socket(session->link, options, error) &&
         debugging_open(&session->debugging, options, first->machine, error);
}

/* Once a replay has run out, the player's keys are added to those of its last line. */
static Controls first_controls(const Session *session, Controls live) {
  const InputScript *replay = &session->replay;
  if (!replay->changes.count) return live;
  uint64_t frame = session->seats[0].machine->gba.frames;
  Controls controls = input_at(replay, frame);
  if (frame > replay->changes.items[replay->changes.count - 1].frame) controls.keys |= live.keys;
  return controls;
}

void session_tick_saves(Session *session) {
  for (unsigned i = 0; i < session->seat_count; i++) saves_tick(session->seats[i].saves);
}

bool session_run_frame(Session *session, const Controls live[MAX_SEATS], Error *error) {
  Machine *first = session->seats[0].machine;
  do {
    session->applied = first_controls(session, live[0]);
    capture_controls(&session->capture, first, session->applied);
    for (unsigned i = 0; i < session->seat_count; i++)
      seat_prepare_frame(&session->seats[i], i ? live[i] : session->applied);
  } while (link_run_head_start(session->link));
  debugging_begin_frame(&session->debugging, &session->seats[0]);
  link_run_frame(session->link);
  const char *message = link_take_message(session->link);
  if (message) session_notify(session, message);
  session_tick_saves(session);
  return capture_frame(&session->capture, first, error);
}

bool session_is_over(const Session *session) {
  return (int64_t)session->capture.frames == session->options->frames || host_stop_wanted() ||
         debugging_was_killed(&session->debugging);
}

bool session_flush_saves(Session *session, Error *error) {
  bool flushed = true;
  Error later;
  for (unsigned i = 0; i < session->seat_count; i++)
    flushed &= saves_flush(session->seats[i].saves, flushed ? error : &later);
  return flushed;
}

void session_reset(Session *session) {
  for (unsigned i = 0; i < session->seat_count; i++) machine_reset(session->seats[i].machine);
}

bool session_finish(Session *session, Error *error) {
  bool saved = session_flush_saves(session, error);
  Error failure;
  if (capture_finish(&session->capture, session->seats[0].machine, &failure) &&
      debugging_finish(&session->debugging, &failure))
    return saved;
  if (!saved) session_notify(session, error->message);
  *error = failure;
  return false;
}

void session_close(Session *session) {
  debugging_close(&session->debugging);
  capture_close(&session->capture);
  input_free(&session->replay);
  link_destroy(session->link);
  machine_destroy(session->previewer);
  for (unsigned i = 0; i < session->seat_count; i++) seat_close(&session->seats[i]);
}

const Picture *session_preview(Session *session, const char *name, Bytes state, Error *error) {
  const Machine *played = session->seats[0].machine;
  if (!session->previewer)
    session->previewer = hooks_install(machine_create(played->game, session->options->interpret));
  if (!snapshot_load(session->previewer, name, state.data, state.size, error)) return NULL;
  Gba *gba = &session->previewer->gba;
  gba->host.sensors = played->gba.host.sensors;
  gba->apu.sample_count = 0;
  machine_run_frame(session->previewer);
  return (const Picture *)&gba->ppu.frame;
}

void session_show_loaded(Session *session, Picture shown, Picture before) {
  Bytes state = snapshot_take(session->seats[0].machine, SNAPSHOT_PLAIN);
  Error unused; /* the state is this game's own */
  const Picture *picture = session_preview(session, "", state, &unused);
  free(state.data);
  if (!picture) return;
  memcpy(shown, *picture, sizeof(Picture));
  memcpy(before, *picture, sizeof(Picture));
}
