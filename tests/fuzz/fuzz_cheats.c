/* Cheat files, and with them the decoding of text. */
#include "runtime/cheats/cheats.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const uint8_t rom[0x400];
  static const Game game = {.rom = rom, .rom_size = sizeof rom};
  Cheats *cheats = cheats_create();
  Machine *machine = NULL;
  Error error;
  if (cheats_parse(cheats, "cheats", data, size, &error) && cheats_count(cheats)) {
    machine = machine_create(&game, true);
    cheats_set_button(cheats, true);
    cheats_apply(cheats, machine);
  }
  cheats_destroy(cheats, machine);
  machine_destroy(machine);
  return 0;
}
