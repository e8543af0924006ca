/* Loads any bytes as a ROM: a flat image with its header, an ELF file, or an archive of either. */
#include "hw/cart/profile.h"
#include "hw/memory.h"
#include "recompiler/load/rom.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Rom rom;
  Error error;
  if (!rom_parse("fuzz", data, size, &rom, &error)) return 0;
  if (!rom.size || rom.size % 4 || (rom.multiboot && rom.size > EWRAM_SIZE)) abort();
  for (size_t i = 0; i < rom.sections.count; i++)
    if ((uint64_t)rom.sections.items[i].offset + rom.sections.items[i].size > rom.size) abort();
  if (rom.size <= EWRAM_SIZE) cart_detect(rom.data, rom.size);
  rom_free(&rom);
  return 0;
}
