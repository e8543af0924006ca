#include "runtime/cheats/list.h"

#include "runtime/support/text.h"

#include <ctype.h>
#include <string.h>

enum { ADDRESS_DIGITS = 8, CODEBREAKER_DIGITS = 4, MAX_CHT_CHEATS = 100000 };

static const char hex_digits[] = "0123456789abcdefABCDEF";
static const char separators[] = " \t+-,";

const char *const code_format_directives[FORMAT_UNKNOWN] = {"!GSAv1", "!GSAv1 raw", "!PARv3", "!PARv3 raw"};

typedef struct {
  const char *name;
  CodeLines *lines;
  Error *error;
  CodeFormat format; /* of codes of sixteen digits */
  unsigned cheat;
  bool disabled;
} Reader;

static uint32_t hex_value(const char *text, size_t digits) {
  char copy[ADDRESS_DIGITS + 1] = {0};
  memcpy(copy, text, digits);
  return (uint32_t)strtoul(copy, NULL, 16);
}

/* Reads one code, and returns what follows it or NULL. */
static const char *scan_code(const char *text, CodeLine *line) {
  if (strspn(text, hex_digits) < ADDRESS_DIGITS) return NULL;
  const char *value = text + ADDRESS_DIGITS;
  bool is_poke = *value == ':' && text[0] == '0';
  value += *value == ':';
  value += strspn(value, separators);
  size_t digits = strspn(value, hex_digits);
  if (digits != ADDRESS_DIGITS && digits != CODEBREAKER_DIGITS && !(is_poke && digits == 2)) return NULL;
  if (value[digits] && !strchr(separators, value[digits])) return NULL;
  line->code = (Code){hex_value(text, ADDRESS_DIGITS), hex_value(value, digits)};
  line->poke_width = (unsigned)digits / 2;
  if (digits == CODEBREAKER_DIGITS) line->format = FORMAT_CODEBREAKER;
  if (is_poke) line->format = FORMAT_POKE;
  return value + digits;
}

static bool read_codes(Reader *reader, const char *text, unsigned number) {
  for (text += strspn(text, separators); *text; text += strspn(text, separators)) {
    CodeLine line = {.format = reader->format, .cheat = reader->cheat, .line = number};
    const char *rest = scan_code(text, &line);
    if (!rest)
      return error_set(reader->error,
                       "%s: line %u: '%.40s' is not a code, which has 8 hexadecimal digits and then 4 or 8; put # "
                       "before a name",
                       reader->name, number, text);
    if (!reader->disabled) VECTOR_PUSH(reader->lines, line);
    text = rest;
  }
  return true;
}

static bool read_format(Reader *reader, const char *directive, unsigned number) {
  for (reader->format = 0; reader->format < FORMAT_UNKNOWN; reader->format++)
    if (strcasecmp(directive, code_format_directives[reader->format]) == 0) return true;
  if (strcasecmp(directive, "!reset") == 0) return true;
  return error_set(reader->error,
                   "%s: line %u: '%.40s' is not one of !GSAv1, !GSAv1 raw, !PARv3, !PARv3 raw, !reset and !disabled",
                   reader->name, number, directive);
}

static bool is_comment(const char *text) { return *text == '#' || *text == ';' || strncmp(text, "//", 2) == 0; }

static char *without_comment(char *line) {
  char *end = line;
  while (*end && !is_comment(end)) end++;
  *end = '\0';
  return text_trim(line);
}

/* Whether a line could be a mistyped code: its first word is long and has digits, or has nothing but hexadecimal
 * digits and the placeholders of published codes. */
static bool resembles_code(const char *line) {
  size_t length = strcspn(line, " \t+-:");
  size_t digits = 0;
  for (size_t i = 0; i < length; i++) digits += isdigit((unsigned char)line[i]) != 0;
  return length >= ADDRESS_DIGITS - 2 && (digits > 2 || strspn(line, "0123456789abcdefABCDEFxyzXYZ?") >= length);
}

static bool is_title(const char *line) { return is_comment(line) || *line == '[' || line[strlen(line) - 1] == ':'; }

/* A list that opens with a bare name may name all its cheats so. Elsewhere such a line is more likely a mistake. */
static bool read_plain(Reader *reader, Text *text) {
  bool bare_names = false;
  bool disable_next = false;
  unsigned lone_name = 0;
  for (char *line; (line = text_next_line(text));) {
    if (!*line) continue;
    bool is_bare_name =
        *line != '!' && !is_title(line) && !resembles_code(line) && (bare_names || !reader->lines->count);
    if (strcasecmp(line, "!disabled") == 0) {
      reader->disabled = disable_next = true;
    } else if (*line == '!') {
      if (!read_format(reader, without_comment(line), text->line)) return false;
    } else if (is_bare_name || (is_title(line) && !resembles_code(line))) {
      reader->cheat++;
      reader->disabled = disable_next;
      bare_names |= is_bare_name;
      if (is_bare_name) lone_name = text->line;
    } else {
      if (!read_codes(reader, without_comment(line), text->line)) return false;
      disable_next = false;
      lone_name = 0;
    }
  }
  return !lone_name || error_set(reader->error, "%s: line %u: this is not a code, nor a name with codes under it",
                                 reader->name, lone_name);
}

typedef struct {
  const char *code;
  unsigned line;
  bool disabled;
} ChtEntry;

typedef VECTOR(ChtEntry) ChtEntries;

static char *unquote(char *value) {
  value = text_trim(value);
  if (*value != '"') return without_comment(value);
  *strchrnul(value + 1, '"') = '\0';
  return text_trim(value + 1);
}

static bool read_switch(Reader *reader, const char *value, unsigned number, bool *off) {
  *off = strcasecmp(value, "false") == 0 || strcmp(value, "0") == 0;
  if (*off || strcasecmp(value, "true") == 0 || strcmp(value, "1") == 0) return true;
  return error_set(reader->error, "%s: line %u: '%.40s' is neither true nor false", reader->name, number, value);
}

static bool read_setting(Reader *reader, char *line, unsigned number, ChtEntries *entries) {
  static const char prefix[] = "cheat";
  char *equals = strchr(line, '=');
  if (!equals) return error_set(reader->error, "%s: line %u: '%.40s' is not NAME = VALUE", reader->name, number, line);
  *equals = '\0';
  const char *value = unquote(equals + 1);
  char *field = text_trim(line);
  if (strncasecmp(field, prefix, strlen(prefix)) != 0 || !isdigit((unsigned char)field[strlen(prefix)])) return true;
  unsigned long index = strtoul(field + strlen(prefix), &field, 10);
  if (index >= MAX_CHT_CHEATS)
    return error_set(reader->error, "%s: line %u: a file has at most %d cheats", reader->name, number, MAX_CHT_CHEATS);
  while (entries->count <= index) VECTOR_PUSH(entries, (ChtEntry){0});
  ChtEntry *entry = &entries->items[index];
  if (strcasecmp(field, "_code") == 0) {
    entry->code = value;
    entry->line = number;
  }
  return strcasecmp(field, "_enable") != 0 || read_switch(reader, value, number, &entry->disabled);
}

static bool read_entry(Reader *reader, const ChtEntry *entry) {
  reader->cheat++;
  if (entry->disabled || !entry->code) return true;
  if (*entry->code) return read_codes(reader, entry->code, entry->line);
  return error_set(reader->error,
                   "%s: line %u: this cheat is on but has no code; RetroArch's own kind is not supported", reader->name,
                   entry->line);
}

static bool read_cht(Reader *reader, Text *text) {
  ChtEntries entries = {0};
  bool good = true;
  for (char *line; good && (line = text_next_line(text));) {
    if (*line == '!')
      good = read_format(reader, line, text->line);
    else if (*line && !is_comment(line))
      good = read_setting(reader, line, text->line, &entries);
  }
  for (size_t i = 0; good && i < entries.count; i++) good = read_entry(reader, &entries.items[i]);
  free(entries.items);
  return good;
}

/* Whether some line is "cheats = ..." or "cheatN_... = ...". */
static bool is_cht(const char *text) {
  for (const char *line = text; *line; line = strchrnul(line, '\n')) {
    line += strspn(line, " \t\n");
    if (strncasecmp(line, "cheat", strlen("cheat")) != 0) continue;
    const char *after_key = line + strcspn(line, " \t\n=");
    if (after_key[strspn(after_key, " \t")] == '=') return true;
  }
  return false;
}

bool cheat_list_parse(const char *name, const uint8_t *data, size_t size, CodeLines *lines, Error *error) {
  Text text;
  if (!text_decode(name, data, size, &text, error)) return false;
  Reader reader = {.name = name, .lines = lines, .error = error, .format = FORMAT_UNKNOWN};
  bool good = is_cht(text.data) ? read_cht(&reader, &text) : read_plain(&reader, &text);
  free(text.data);
  return good;
}
