#include "tests/support/sample.h"

#include "runtime/support/file.h"

#include <limits.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

/* The kit's header has a second entry point only in a multiboot image. */
static bool is_multiboot(const Bytes *image) {
  enum { RAM_ENTRY = 0xC0, BRANCH = 0xEA };
  return image->size > RAM_ENTRY + 3 && image->data[RAM_ENTRY + 3] == BRANCH;
}

Sample *sample_open(const char *name) {
  char path[PATH_MAX];
  snprintf(path, sizeof path, "%s/%s.gba", SAMPLES_DIR, name);
  Bytes image;
  Error error;
  if (!file_read(path, ROM_WINDOW, &image, &error)) fail_msg("%s", error.message);
  Sample *sample = test_malloc(sizeof *sample);
  sample->game = (Game){
      .rom = image.data,
      .rom_size = (uint32_t)image.size,
      .rom_hash = game_rom_hash(image.data, (uint32_t)image.size),
      .multiboot = is_multiboot(&image),
  };
  sample->machine = machine_create(&sample->game, true);
  return sample;
}

void sample_close(Sample *sample) {
  machine_destroy(sample->machine);
  free((void *)sample->game.rom);
  test_free(sample);
}

void sample_run(Machine *machine, unsigned frames) {
  for (; frames; frames--) {
    machine_run_frame(machine);
    machine->gba.apu.sample_count = 0;
  }
}

uint32_t sample_verdict(Machine *machine) { return bus_peek(&machine->gba, VERDICT_ADDRESS, 4); }

uint32_t sample_report(Machine *machine, unsigned index) {
  assert_in_range(index, 0, REPORT_WORDS - 1);
  return bus_peek(&machine->gba, REPORT_ADDRESS + 4 * index, 4);
}

void sample_expect_pass(Machine *machine, unsigned frames) {
  for (unsigned i = 0; i < frames && !sample_verdict(machine); i++) sample_run(machine, 1);
  uint32_t verdict = sample_verdict(machine);
  if (!verdict) fail_msg("the sample has not finished after %u frames", frames);
  if (verdict != VERDICT_PASS) fail_msg("the sample's check on line %u failed", verdict);
}
