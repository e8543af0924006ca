#include "runtime/frontends/player/window/commands.h"

#include "runtime/frontends/player/media.h"
#include "runtime/frontends/player/places.h"
#include "runtime/support/file.h"

#include <stdarg.h>

void command_say(Frontend *frontend, const char *format, ...) {
  char message[sizeof frontend->osd.message];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  osd_say(&frontend->osd, message);
}

static void report(Frontend *frontend, const Error *error) { session_notify(frontend->session, error->message); }

/* One machine of several cannot go back in time without the others. */
static bool is_alone(Frontend *frontend) {
  bool linked = frontend_is_linked(frontend);
  if (linked) command_say(frontend, "Linked machines have no states, rewind or recording");
  return !linked;
}

/* What the game has just saved must reach the disk before a state replaces it. */
static void secure_saves(Frontend *frontend) {
  Error error;
  if (!session_flush_saves(frontend->session, &error)) report(frontend, &error);
}

static void begin_take(Frontend *frontend) {
  Machine *machine = frontend_machine(frontend);
  char *name = places_unused_name(frontend->stem, ".start"), *path = alloc_format("%s.start", name);
  Error error;
  if (snapshot_write(machine, path, &error)) {
    frontend->take = (Take){name, machine->gba.frames, {.power_on_time = machine->gba.host.sensors.power_on_time}};
    command_say(frontend, "Recording input");
  } else {
    report(frontend, &error);
    free(name);
  }
  free(path);
}

void command_end_take(Frontend *frontend) {
  Take *take = &frontend->take;
  if (!take->name) return;
  char *path = alloc_format("%s.keys", take->name);
  Output output;
  Error outcome;
  if (output_open(&output, path, &outcome)) {
    input_print(&take->script, output.stream);
    if (output_commit(&output, &outcome))
      error_set(&outcome, "recorded %s; replay it with --input and --load-state %s.start", path, path_name(take->name));
  }
  report(frontend, &outcome);
  free(path);
  free(take->name);
  input_free(&take->script);
  *take = (Take){0};
}

static void toggle_take(Frontend *frontend) {
  if (frontend->take.name)
    command_end_take(frontend);
  else if (is_alone(frontend))
    begin_take(frontend);
}

static void after_load(Frontend *frontend, const char *verb, unsigned slot) {
  Session *session = frontend->session;
  command_end_take(frontend);
  if (session->options->record_input)
    session_notify(session, "--record-input goes on from this state, and replays only if the state was saved in it");
  saves_state_loaded(session->seats[0].saves, false);
  speaker_rest(&frontend->speaker);
  session_show_loaded(frontend->session, frontend->shown[0], frontend->before[0]);
  /* What happened comes before what follows from it. */
  command_say(frontend, "State %u %s\n%s", slot, verb, session->notice.message);
  *session->notice.message = '\0';
}

bool command_rewind(Frontend *frontend) {
  if (!is_alone(frontend)) return false;
  Machine *machine = frontend_machine(frontend);
  secure_saves(frontend);
  uint64_t frame = machine->gba.frames;
  if (!history_pop(&frontend->history, machine)) return false;
  /* A recording cannot follow to before its start, or across an earlier load or reset. */
  if (machine->gba.frames < frontend->take.first_frame || machine->gba.frames > frame) command_end_take(frontend);
  saves_state_loaded(frontend->session->seats[0].saves, true);
  session_show_loaded(frontend->session, frontend->shown[0], frontend->before[0]);
  return true;
}

void command_choose_slot(Frontend *frontend, unsigned slot) {
  if (!frontend_offers(frontend, ACTION_NEXT_SLOT)) return;
  frontend->slots.current = slot;
  command_say(frontend, "Slot %u%s", slot, slots_is_empty(&frontend->slots) ? " (empty)" : "");
}

static void save_state(Frontend *frontend) {
  Error error;
  if (!is_alone(frontend)) return;
  thumbnails_forget(&frontend->thumbnails);
  if (slots_save(&frontend->slots, frontend_machine(frontend), &error))
    command_say(frontend, "State %u saved", frontend->slots.current);
  else
    report(frontend, &error);
}

bool command_load_state(Frontend *frontend) {
  Error error;
  if (!is_alone(frontend)) return false;
  secure_saves(frontend);
  if (slots_is_empty(&frontend->slots)) {
    command_say(frontend, "Slot %u is empty", frontend->slots.current);
    return false;
  }
  bool loaded = slots_load(&frontend->slots, frontend_machine(frontend), &error);
  if (loaded)
    after_load(frontend, "loaded", frontend->slots.current);
  else
    report(frontend, &error);
  return loaded;
}

static void undo(Frontend *frontend) {
  Slots *slots = &frontend->slots;
  Error error;
  if (!is_alone(frontend)) return;
  secure_saves(frontend);
  thumbnails_forget(&frontend->thumbnails);
  if (slots->undo == UNDO_NOTHING)
    command_say(frontend, "Nothing to undo");
  else if (!slots_undo(slots, frontend_machine(frontend), &error))
    report(frontend, &error);
  else if (slots->undo == UNDO_LOAD)
    after_load(frontend, "load undone", slots->undo_slot);
  else
    command_say(frontend, "State %u overwrite undone", slots->undo_slot);
}

static void reset(Frontend *frontend) {
  command_say(frontend, "Reset%s", frontend->session->options->record_input ? "; the recording starts again" : "");
  command_end_take(frontend);
  speaker_rest(&frontend->speaker);
  session_reset(frontend->session);
}

static void take_screenshot(Frontend *frontend) {
  char *name = places_unused_name(frontend->stem, ".png"), *path = alloc_format("%s.png", name);
  Error error;
  if (media_write_png(frontend->shown[frontend->devices.keyboard_seat], path, &error))
    command_say(frontend, "Saved %s", path_name(path));
  else
    report(frontend, &error);
  free(path);
  free(name);
}

void command_follow_display(Frontend *frontend) {
  pacer_set_display(&frontend->pacer,
                    frontend->settings.sync_to_display ? display_refresh_rate(&frontend->display) : 0);
}

void command_set(Frontend *frontend, const SettingRow *row, int value) {
  setting_set(&frontend->settings, row, value);
  switch (row - setting_rows) {
  case SETTING_SCALE: frontend->settings.scale = display_set_scale(&frontend->display, value); break;
  case SETTING_FULL_SCREEN: display_set_full_screen(&frontend->display, value); break;
  case SETTING_COLOUR_CORRECTION:
    colours_init(&frontend->display.colours, value);
    thumbnails_forget(&frontend->thumbnails);
    break;
  case SETTING_SYNC_TO_DISPLAY: command_follow_display(frontend); break;
  case SETTING_VOLUME: frontend->muted = false; break;
  case SETTING_LATENCY: sound_set_latency(&frontend->speaker.sound, value); break;
  default: break;
  }
}

static void toggle(Frontend *frontend, Setting setting) {
  const SettingRow *row = &setting_rows[setting];
  bool on = !setting_value(&frontend->settings, row);
  command_set(frontend, row, on);
  command_say(frontend, "%s %s", row->label, on ? "on" : "off");
}

static void toggle_mute(Frontend *frontend) {
  frontend->muted = !frontend->muted;
  command_say(frontend, "Sound %s", frontend->muted ? "off" : "on");
}

static void toggle_cheats(Frontend *frontend) {
  Cheats *cheats = frontend->session->seats[0].cheats;
  if (!cheats) {
    command_say(frontend, "There are no cheats; start with --cheats FILE");
    return;
  }
  frontend->cheats_off = !frontend->cheats_off;
  cheats_set_enabled(cheats, !frontend->cheats_off);
  command_say(frontend, "Cheats %s", frontend->cheats_off ? "off" : "on");
}

static void change_volume(Frontend *frontend, int steps) {
  const SettingRow *row = &setting_rows[SETTING_VOLUME];
  command_set(frontend, row, SDL_clamp(frontend->settings.volume + steps * row->step, row->low, row->high));
  command_say(frontend, "Volume %d%%", frontend->settings.volume);
}

static void change_light(Frontend *frontend, int by) {
  frontend->light_level = SDL_clamp(frontend->light_level + by, 0, LIGHT_LEVELS);
  command_say(frontend, "Sunlight %d of %d", frontend->light_level, LIGHT_LEVELS);
}

static void move_keyboard(Frontend *frontend) {
  Devices *devices = &frontend->devices;
  devices->keyboard_seat = (devices->keyboard_seat + 1) % devices->seat_count;
  command_say(frontend, "The keyboard plays machine %u", devices->keyboard_seat + 1);
}

static void step(Frontend *frontend) {
  if (frontend->paused) frontend->steps++;
  frontend->paused = true;
}

static void mark(Frontend *frontend) {
  Error outcome;
  marks_add(&frontend->marks, frontend_machine(frontend), &outcome);
  command_say(frontend, "%s", outcome.message);
}

static void show_new_code(Frontend *frontend) {
  Error error;
  if (!marks_find(&frontend->marks, frontend_machine(frontend), frontend->stem, &error))
    command_say(frontend, "%s", error.message);
  else if (!frontend->menu.open)
    menu_open(frontend, PAGE_COVERAGE);
}

void command_do(Frontend *frontend, Action action) {
  if (!frontend_offers(frontend, action)) return;
  switch (action) {
  case ACTION_MORE_LIGHT: change_light(frontend, 1); break;
  case ACTION_LESS_LIGHT: change_light(frontend, -1); break;
  case ACTION_CHEATS: toggle_cheats(frontend); break;
  case ACTION_NEXT_MACHINE: move_keyboard(frontend); break;
  case ACTION_HELP: menu_open(frontend, PAGE_KEYBOARD); break;
  case ACTION_MENU: menu_open(frontend, PAGE_RESUME); break;
  case ACTION_PAUSE: frontend->paused = !frontend->paused; break;
  case ACTION_STEP: step(frontend); break;
  case ACTION_RESET: reset(frontend); break;
  case ACTION_SAVE_STATE: save_state(frontend); break;
  case ACTION_LOAD_STATE: command_load_state(frontend); break;
  case ACTION_UNDO: undo(frontend); break;
  case ACTION_NEXT_SLOT: command_choose_slot(frontend, frontend->slots.current % PLACES_SLOTS + 1); break;
  case ACTION_SCREENSHOT: take_screenshot(frontend); break;
  case ACTION_RECORD: toggle_take(frontend); break;
  case ACTION_FULL_SCREEN:
    display_set_full_screen(&frontend->display, !display_is_full_screen(&frontend->display));
    break;
  case ACTION_INTEGER_SCALING: toggle(frontend, SETTING_INTEGER_SCALING); break;
  case ACTION_COLOUR_CORRECTION: toggle(frontend, SETTING_COLOUR_CORRECTION); break;
  case ACTION_FRAME_BLENDING: toggle(frontend, SETTING_FRAME_BLENDING); break;
  case ACTION_FRAME_NUMBER: toggle(frontend, SETTING_FRAME_NUMBER); break;
  case ACTION_MUTE: toggle_mute(frontend); break;
  case ACTION_VOLUME_DOWN: change_volume(frontend, -1); break;
  case ACTION_VOLUME_UP: change_volume(frontend, 1); break;
  case ACTION_MARK: mark(frontend); break;
  case ACTION_NEW_CODE: show_new_code(frontend); break;
  case ACTION_QUIT: frontend->quitting = true; break;
  default: break;
  }
}
