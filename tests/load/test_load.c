/* Images and ELF files, against what objcopy made of the same samples. */
#include "hw/memory.h"
#include "recompiler/load/image.h"
#include "recompiler/load/rom.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static Rom load(const char *path) {
  Rom rom;
  Error error;
  if (!rom_load(path, NULL, &rom, &error)) fail_msg("%s", error.message);
  return rom;
}

static void expect_same_image(const char *elf_path, const char *image_path, bool multiboot) {
  Rom elf = load(elf_path), image = load(image_path);
  assert_int_equal(elf.size, image.size);
  assert_memory_equal(elf.data, image.data, image.size);
  assert_int_equal(elf.multiboot, multiboot);
  assert_int_equal(image.multiboot, multiboot);
  assert_int_equal(image.data[HEADER_CHECKSUM], image_header_checksum(image.data));
  rom_free(&elf);
  rom_free(&image);
}

static void cartridge_elf_flattens_as_objcopy_does(void **state) {
  (void)state;
  expect_same_image(SAMPLES_DIR "/kit_check.elf", SAMPLES_DIR "/kit_check.gba", false);
}

static void multiboot_is_known_without_its_extension(void **state) {
  (void)state;
  expect_same_image(SAMPLES_DIR "/kit_check_multiboot.elf", SAMPLES_DIR "/kit_check_multiboot.gba", true);
}

static void section_that_runs_in_ram_is_listed_with_its_place_in_the_image(void **state) {
  (void)state;
  Rom rom = load(SAMPLES_DIR "/kit_check.elf");
  unsigned found = 0;
  for (const Symbol *symbol = rom.symbols.items; symbol < rom.symbols.items + rom.symbols.count; symbol++) {
    if (strcmp(symbol->name, "tripled") != 0) continue;
    for (const RomSection *section = rom.sections.items; section < rom.sections.items + rom.sections.count; section++) {
      uint32_t within = symbol->address - section->address;
      found += within < section->size && section->offset + within == symbol->offset;
    }
  }
  assert_int_equal(found, 1);
  rom_free(&rom);
}

static void trimmed_image_is_padded_with_zeros(void **state) {
  (void)state;
  const uint8_t image[] = {0xFE, 0xFF, 0xFF, 0xEA, 0x77};
  Rom rom;
  Error error;
  assert_true(rom_parse("trimmed", image, sizeof image, &rom, &error));
  assert_int_equal(rom.size, 8);
  assert_int_equal(image_word(rom.data, rom.size, 4), 0x77);
  rom_free(&rom);
}

static bool is_multiboot_with(uint32_t instruction, uint32_t pointer) {
  uint32_t image[128] = {0xEA00002E};
  uint32_t *code = image + HEADER_SIZE / 4;
  code[0] = 0xE59F0000; /* ldr r0, =pointer */
  code[1] = instruction;
  code[2] = pointer;
  return image_is_multiboot((const uint8_t *)image, sizeof image);
}

static void variable_in_ewram_does_not_make_a_cartridge_multiboot(void **state) {
  (void)state;
  const uint32_t store_at_r0 = 0xE5801000, jump_to_r0 = 0xE12FFF10;
  assert_false(is_multiboot_with(store_at_r0, EWRAM_BASE + 0x100));
  assert_false(is_multiboot_with(jump_to_r0, ROM_BASE + 0x100));
  assert_true(is_multiboot_with(jump_to_r0, EWRAM_BASE + 0x100));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(cartridge_elf_flattens_as_objcopy_does),
      cmocka_unit_test(multiboot_is_known_without_its_extension),
      cmocka_unit_test(section_that_runs_in_ram_is_listed_with_its_place_in_the_image),
      cmocka_unit_test(trimmed_image_is_padded_with_zeros),
      cmocka_unit_test(variable_in_ewram_does_not_make_a_cartridge_multiboot),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
