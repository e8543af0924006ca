#include "runtime/player/options.h"

#include "hw/types.h"
#include "runtime/player/values.h"

#include <inttypes.h>
#include <string.h>

typedef enum { TAKES_NOTHING, TAKES_TEXT, TAKES_NUMBER, TAKES_TIME } Takes;

typedef struct {
  const char *name, *argument, *help;
  size_t offset;
  Takes takes;
  int64_t low, high;
} OptionRow;

#define FLAG(field) offsetof(Options, field), TAKES_NOTHING, 0, 0
#define TEXT(field) offsetof(Options, field), TAKES_TEXT, 0, 0
#define TIME(field) offsetof(Options, field), TAKES_TIME, 0, 0
#define NUMBER(field, low, high) offsetof(Options, field), TAKES_NUMBER, low, high

static const OptionRow option_rows[] = {
    {"--headless", "", "no window, sound device, pacing, settings or default save", FLAG(headless)},
    {"--frames", "N", "stop after N frames", NUMBER(frames, 0, INT64_MAX)},
    {"--input", "FILE", "replay keys: lines of FRAME KEYS, such as 120 A+RIGHT", TEXT(input)},
    {"--record-input", "FILE", "record keys and sensors", TEXT(record_input)},
    {"--screenshot", "FILE.png", "write the last frame", TEXT(screenshot)},
    {"--dump-frames", "DIR", "write frames as DIR/000100.png", TEXT(dump_frames)},
    {"--every", "N", "dump only frames N, 2N and so on", NUMBER(every, 1, INT64_MAX)},
    {"--audio", "FILE.wav", "write all sound", TEXT(audio)},
    {"--stats", "FILE.json", "write cycle counts and hashes", TEXT(stats)},
    {"--interpret", "", "use no translated code", FLAG(interpret)},
    {"--coverage-out", "COV", "write what ran", TEXT(coverage_out)},
    {"--save", "FILE", "the cartridge's save file", TEXT(save)},
    {"--save-type", "TYPE", "the save chip, in place of the one detected", TEXT(save_type)},
    {"--rtc", "TIME", "the clock at power-on, such as 2004-01-31T12:00:00", TIME(rtc)},
    {"--load-state", "FILE", "start from a save state", TEXT(load_state)},
    {"--save-state", "FILE", "write a save state at the end", TEXT(save_state)},
    {"--cheats", "FILE", "apply cheat codes", TEXT(cheats)},
    {"--link", "N", "run N machines, 2 to 4, on one cable", NUMBER(link, 2, MAX_SEATS)},
    {"--settings", "FILE", "the window's settings, in place of the user's", TEXT(settings)},
    {"--rom-path", "ROM", "keep saves, states and screenshots beside this file", TEXT(rom_path)},
    {"--missed-profile", "COV", "add code that had no translation to this profile", TEXT(missed_profile)},
    {"--version", "", "print the version of gbaot", FLAG(version)},
    {"--help", "", "print this", FLAG(help)},
};

static const OptionRow *find_row(const char *word, size_t length) {
  for (size_t i = 0; i < COUNT_OF(option_rows); i++)
    if (strlen(option_rows[i].name) == length && !strncmp(option_rows[i].name, word, length)) return &option_rows[i];
  return NULL;
}

static bool store_value(Options *options, const OptionRow *row, const char *value, Error *error) {
  void *field = (char *)options + row->offset;
  if (row->takes == TAKES_NOTHING) {
    *(bool *)field = true;
    return !value || error_set(error, "%s takes no value", row->name);
  }
  if (!value || !*value) return error_set(error, "%s needs a value: %s %s", row->name, row->name, row->argument);
  if (row->takes == TAKES_TEXT) {
    *(const char **)field = value;
    return true;
  }
  if (row->takes == TAKES_TIME)
    return value_parse_time(value, field) ||
           error_set(error, "%s takes a time from 2000 to 2099, such as 2004-01-31T12:00:00, not '%s'", row->name,
                     value);
  if (value_parse_integer(value, row->low, row->high, field)) return true;
  if (row->high == INT64_MAX)
    return error_set(error, "%s takes a whole number from %" PRId64 " up, not '%s'", row->name, row->low, value);
  return error_set(error, "%s takes a number from %" PRId64 " to %" PRId64 ", not '%s'", row->name, row->low, row->high,
                   value);
}

static bool check_combination(Options *options, Error *error) {
  if (options->every != OPTION_UNSET && !options->dump_frames) return error_set(error, "--every needs --dump-frames");
  if (options->every == OPTION_UNSET) options->every = 1;
  if (options->link == OPTION_UNSET) options->link = 1;
  return true;
}

bool options_parse(Options *options, int argc, char **argv, Error *error) {
  *options = (Options){
      .program = argc > 0 ? basename(argv[0]) : "game",
      .frames = OPTION_UNSET,
      .every = OPTION_UNSET,
      .link = OPTION_UNSET,
      .rtc = OPTION_UNSET,
  };
  for (int i = 1; i < argc; i++) {
    const char *word = strcmp(argv[i], "-h") ? argv[i] : "--help";
    size_t length = strcspn(word, "=");
    const OptionRow *row = find_row(word, length);
    if (!row) return error_set(error, *word == '-' ? "unknown option '%s'" : "unexpected argument '%s'", word);
    const char *value = word[length] ? word + length + 1 : NULL;
    if (!value && row->takes != TAKES_NOTHING && i + 1 < argc && strncmp(argv[i + 1], "--", 2) != 0) value = argv[++i];
    if (!store_value(options, row, value, error)) return false;
  }
  return check_combination(options, error);
}

void options_print_help(const Options *options, FILE *stream) {
  enum { HELP_COLUMN = 23 };
  fprintf(stream,
          "Usage: %s [options]\n\n"
          "A Game Boy Advance game, translated by gbaot. With no options it opens a window and\n"
          "plays; F1 there lists the keys.\n\n",
          options->program);
  for (const OptionRow *row = option_rows; row < option_rows + COUNT_OF(option_rows); row++)
    fprintf(stream, "  %s %-*s%s\n", row->name, HELP_COLUMN - (int)strlen(row->name), row->argument, row->help);
}
