/* Save states. A checksum stops nearly every random file, so the input is used three ways: as a file, as the body
 * behind the checksum, and as edits to the fields of a good state, which is then loaded and run. */
#include "hw/state.h"
#include "runtime/snapshot/fields.h"
#include "runtime/snapshot/snapshot.h"

#include <string.h>

/* An edit is the number of a field (2 bytes), an offset in it (2 bytes) and a new value. */
enum { EDIT_SIZE = 5, FIELD_NUMBERS = 1024, MAX_EDITS = 256, FRAMES = 2 };

typedef struct {
  StateVisitor visitor;
  const uint8_t *edits;
  size_t count;
  unsigned field;
} Editor;

static void edit_field(StateVisitor *visitor, const char *name, void *data, size_t size, size_t count) {
  (void)name;
  Editor *editor = (Editor *)visitor;
  for (const uint8_t *edit = editor->edits; edit < editor->edits + editor->count * EDIT_SIZE; edit += EDIT_SIZE)
    if (count && (unsigned)(edit[0] | edit[1] << 8) % FIELD_NUMBERS == editor->field)
      ((uint8_t *)data)[(size_t)(edit[2] | edit[3] << 8) % (size * count)] = edit[4];
  editor->field++;
}

static void enter_scope(StateVisitor *visitor, const char *name, unsigned index) {
  (void)visitor, (void)name, (void)index;
}
static void leave_scope(StateVisitor *visitor) { (void)visitor; }

/* Reads each device's registers and writes them back, as a game would go on doing. */
static void touch_devices(Gba *gba) {
  static const uint32_t ranges[][2] = {
      {IO_BASE, 0x210}, {0x080000C4, 6}, {0x0DFFFF00, 8}, {0x0E005554, 4}, {0x0E008200, 2}};
  for (size_t i = 0; i < COUNT_OF(ranges); i++)
    for (uint32_t address = ranges[i][0]; address < ranges[i][0] + ranges[i][1]; address += 2)
      bus_poke(gba, address, bus_peek(gba, address, 2), 2);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  /* mov r0, #0x04000000; 1: swi 0x20000 (Halt); b 1b. With an edit to r15 or to the halt, other code runs. */
  static const uint32_t rom[] = {0xE3A00301, 0xEF020000, 0xEAFFFFFD};
  static const Game game = {.rom = (const uint8_t *)rom, .rom_size = sizeof rom};
  Machine *machine = machine_create(&game, true);
  Error error;
  snapshot_load(machine, "file", data, size, &error);
  fields_load(machine, "body", data, size, &error);

  size_t count = size / EDIT_SIZE < MAX_EDITS ? size / EDIT_SIZE : MAX_EDITS;
  Editor editor = {{edit_field, enter_scope, leave_scope, true}, data, count, 0};
  machine_visit(machine, &editor.visitor);
  for (unsigned frame = 0; frame < FRAMES; frame++) {
    machine->gba.apu.sample_count = 0;
    machine_run_frame(machine);
    touch_devices(&machine->gba);
  }
  snapshot_hash(machine);
  machine_destroy(machine);
  return 0;
}
