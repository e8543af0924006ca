/* Save states. A checksum stops nearly every random file, so the input is used three ways: as a file, as the body
 * behind the checksum, and as edits to the fields of a good state, which is then loaded and run. */
#include "runtime/snapshot/fields.h"
#include "runtime/snapshot/snapshot.h"
#include "tests/player/tamper.h"

/* An edit is the number of a field (2 bytes), an offset in it (2 bytes) and a new value. */
enum { EDIT_SIZE = 5, FIELD_NUMBERS = 512, MAX_EDITS = 256 };

typedef struct {
  const uint8_t *start, *end;
} Edits;

static void edit_field(void *context, unsigned field, const char *name, uint8_t *data, size_t size, size_t count) {
  (void)name;
  const Edits *edits = context;
  for (const uint8_t *edit = edits->start; edit < edits->end; edit += EDIT_SIZE)
    if ((unsigned)(edit[0] | edit[1] << 8) % FIELD_NUMBERS == field)
      data[(size_t)(edit[2] | edit[3] << 8) % (size * count)] = edit[4];
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  /* 1: swi 0x20000 (Halt); b 1b. With an edit to r15, other code runs. */
  static const uint32_t rom[] = {0xEF020000, 0xEAFFFFFD};
  static const Game game = {.rom = (const uint8_t *)rom, .rom_size = sizeof rom};
  Machine *machine = machine_create(&game, true);
  Error error;
  snapshot_load(machine, "file", data, size, &error);
  fields_load(machine, "body", data, size, &error);

  size_t count = size / EDIT_SIZE < MAX_EDITS ? size / EDIT_SIZE : MAX_EDITS;
  tamper_load(machine, edit_field, &(Edits){data, data + count * EDIT_SIZE});
  tamper_run(machine);
  tamper_run(machine);
  machine_destroy(machine);
  return 0;
}
