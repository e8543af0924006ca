#include "runtime/player/session.h"

#include "runtime/player/signals.h"
#include "runtime/snapshot/snapshot.h"

/* 2004-01-31T12:00:00: where the cartridge's clock starts in a headless run. */
#define FIXED_POWER_ON_TIME 1075550400

static void print_debug_line(void *context, const char *text) {
  (void)context;
  Error line; /* which makes control characters harmless */
  error_set(&line, "%s", text);
  fprintf(stderr, "%s\n", line.message);
}

static int64_t power_on_time(const Session *session) {
  if (session->options->rtc != OPTION_UNSET) return session->options->rtc;
  return session->replay.power_on_time ? session->replay.power_on_time : FIXED_POWER_ON_TIME;
}

bool session_open(Session *session, const Game *game, const Options *options, Error *error) {
  *session = (Session){.options = options};
  if (options->input && !input_read(&session->replay, options->input, error)) return false;
  while (session->seat_count < options->link) {
    Machine *machine = machine_create(game, options->interpret);
    machine->gba.host.debug_print = print_debug_line;
    machine->gba.host.sensors.power_on_time = power_on_time(session);
    session->seats[session->seat_count++].machine = machine;
  }
  Machine *first = session->seats[0].machine;
  if (options->load_state && !snapshot_read(first, options->load_state, error)) return false;
  return capture_open(&session->capture, options, first, error);
}

static void apply_controls(Gba *gba, Controls controls) {
  Sensors *sensors = &gba->host.sensors;
  sensors->light = controls.light;
  sensors->tilt_x = controls.tilt_x;
  sensors->tilt_y = controls.tilt_y;
  sensors->gyro = controls.gyro;
  gba_set_keys(gba, controls.keys);
}

bool session_run_frame(Session *session, const Controls live[MAX_SEATS], Error *error) {
  Machine *first = session->seats[0].machine;
  Controls controls = session->options->input ? input_at(&session->replay, first->gba.frames) : live[0];
  capture_controls(&session->capture, first, controls);
  for (unsigned i = 0; i < session->seat_count; i++) {
    Machine *machine = session->seats[i].machine;
    apply_controls(&machine->gba, i ? live[i] : controls);
    machine->gba.apu.sample_count = 0;
    machine_run_frame(machine);
  }
  return capture_frame(&session->capture, first, error);
}

bool session_is_over(const Session *session) {
  return (int64_t)session->capture.frames == session->options->frames || signals_want_stop();
}

bool session_finish(Session *session, Error *error) {
  return capture_finish(&session->capture, session->seats[0].machine, error);
}

void session_close(Session *session) {
  capture_close(&session->capture);
  input_free(&session->replay);
  for (unsigned i = 0; i < session->seat_count; i++) machine_destroy(session->seats[i].machine);
}
