/* What a report makes of the samples. Their ELF files say what is right. */
#include "recompiler/cover/classes.h"
#include "tests/cover/testing.h"

typedef struct {
  Rom rom;
  Symbols symbols;
  Coverage coverage;
  Report report;
} Study;

static void study_open(Study *study, const char *name, bool with_symbols) {
  Sample *sample = sample_open(name);
  recorder_attach(sample->machine);
  sample_expect_pass(sample->machine, 120);
  recorder_detach(sample->machine, &study->coverage);
  sample_close(sample);
  char *path = alloc_format("%s/%s.elf", SAMPLES_DIR, name);
  Error error;
  assert_true(rom_load(path, NULL, &study->rom, &error));
  free(path);
  study->symbols = study->rom.symbols;
  if (!with_symbols) study->rom.symbols = (Symbols){0};
  report_build(&(ReportInput){.rom = &study->rom, .coverage = &study->coverage, .bios = bios_image}, &study->report);
}

static void study_close(Study *study) {
  study->rom.symbols = study->symbols;
  report_free(&study->report);
  coverage_free(&study->coverage);
  rom_free(&study->rom);
}

static const Symbol *symbol_named(const Study *study, const char *name) {
  for (size_t i = 0; i < study->symbols.count; i++)
    if (!strcmp(study->symbols.items[i].name, name)) return &study->symbols.items[i];
  fail_msg("there is no symbol %s", name);
  abort();
}

/* The function that starts with the bytes of this symbol, and ran. */
static const ReportFunction *function_of(const Study *study, const char *name) {
  const Report *report = &study->report;
  for (size_t i = 0; i < report->functions.count; i++) {
    const ReportInstruction *entry = report_entry(report, &report->functions.items[i]);
    if (entry->count && report_origin(report, entry) == symbol_named(study, name)->offset)
      return &report->functions.items[i];
  }
  fail_msg("no function is traced to %s", name);
  abort();
}

TEST(overlays_with_a_run_in_common_keep_their_own_counts) {
  for (unsigned with_symbols = 0; with_symbols < 2; with_symbols++) {
    Study study;
    study_open(&study, "dead_code", with_symbols);
    assert_int_equal(report_entry(&study.report, function_of(&study, "first_overlay"))->count, 3);
    assert_int_equal(report_entry(&study.report, function_of(&study, "second_overlay"))->count, 5);
    assert_int_equal(function_of(&study, "first_overlay")->calls, 3);
    assert_int_equal(function_of(&study, "second_overlay")->calls, 5);
    assert_int_equal(function_of(&study, "main")->calls, 1);
    assert_int_equal(function_of(&study, "clamp")->calls, 12);
    study_close(&study);
  }
}

TEST(branches_have_their_outcomes) {
  Study study;
  study_open(&study, "dead_code", true);
  /* Of clamp's two tests, one goes both ways. */
  assert_int_equal(function_of(&study, "clamp")->tally.branches, 4);
  assert_int_equal(function_of(&study, "clamp")->tally.taken, 3);
  assert_int_equal(function_of(&study, "collatz_steps")->tally.taken, 4);
  study_close(&study);
}

TEST(bytes_read_by_cpu_dma_and_bios_are_data) {
  static const struct {
    const char *name;
    ByteClass class;
    uint32_t size; /* if not all of it */
  } expected[] = {
      {"read_by_cpu", CLASS_DATA_READ, 0},     {"read_by_dma", CLASS_DATA_READ, 0},
      {"read_by_bios", CLASS_DATA_READ, 0},    {"never_read", CLASS_DATA_UNREAD, 0},
      {"never_called", CLASS_UNTRANSLATED, 8}, {"first_overlay", CLASS_MISSED, 8},
  };
  Study study;
  study_open(&study, "dead_code", true);
  ByteMap map = classify_rom(&study.report);
  for (size_t i = 0; i < COUNT_OF(expected); i++) {
    const Symbol *symbol = symbol_named(&study, expected[i].name);
    for (uint32_t at = 0; at < (expected[i].size ? expected[i].size : symbol->size); at++)
      assert_int_equal(map.cells[symbol->offset + at] >> CELL_CLASS_SHIFT, expected[i].class);
  }
  free(map.cells);
  study_close(&study);
}

TEST(copies_are_traced_without_symbols) {
  Study study;
  study_open(&study, "habit_overlays", false);
  const char *const names[] = {"churn_by_3", "churn_by_5", "churn_by_7"};
  uint64_t calls = 0;
  for (size_t i = 0; i < COUNT_OF(names); i++) {
    const ReportFunction *function = function_of(&study, names[i]);
    assert_int_equal(report_entry(&study.report, function)->count, function->calls);
    calls += function->calls;
  }
  assert_int_equal(calls, 60 * 8);
  study_close(&study);
}

TEST(unpacked_overlays_stay_apart_and_have_no_origin) {
  Study study;
  study_open(&study, "habit_packed_overlays", false);
  size_t untraced = 0;
  for (size_t i = 1; i < study.report.overlays.count; i++)
    untraced += study.report.overlays.items[i].origin == REPORT_NONE;
  assert_in_range(untraced, 2, 4);
  study_close(&study);
}

TEST(patched_code_stays_one_overlay) {
  Study study;
  study_open(&study, "habit_patched_mixer", false);
  size_t rewritten = 0;
  for (size_t i = 0; i < study.report.instructions.count; i++)
    rewritten += study.report.instructions.items[i].rewritten;
  assert_in_range(rewritten, 1, 8);
  for (size_t i = 1; i < study.report.overlays.count; i++)
    assert_int_not_equal(study.report.overlays.items[i].origin, REPORT_NONE);
  study_close(&study);
}

TEST(every_execution_and_cycle_is_in_some_function) {
  const char *const names[] = {"habit_overlays", "habit_stack_code", "habit_vram_code", "habit_multiboot",
                               "habit_patched_mixer"};
  for (size_t n = 0; n < COUNT_OF(names); n++) {
    Study study;
    study_open(&study, names[n], n % 2);
    Cost recorded = {0}, reported = {0};
    for (size_t i = 0; i < study.coverage.runs.count; i++) {
      recorded.cycles += study.coverage.runs.items[i].cycles;
      recorded.executions += study.coverage.runs.items[i].count * study.coverage.runs.items[i].length;
    }
    for (size_t i = 0; i < study.report.functions.count; i++) {
      reported.cycles += study.report.functions.items[i].tally.cycles;
      reported.executions += study.report.functions.items[i].tally.count;
    }
    assert_int_equal(reported.executions, recorded.executions);
    assert_int_equal(reported.cycles, recorded.cycles);
    study_close(&study);
  }
}

TEST(speculative_code_counts_only_once_it_has_run) {
  uint8_t image[0x100] = {0};
  CoverageSpan spans[] = {{.address = ROM_BASE, .size = 16, .function = ROM_BASE},
                          {.address = ROM_BASE + 0x40, .size = 40, .function = ROM_BASE + 0x40, .speculative = true}};
  CoverageRun run = {.start = ROM_BASE + 0x40, .length = 3, .count = 1, .has_entry = true};
  Coverage coverage = {.spans = {spans, 2, 2}, .runs = {&run, 1, 1}};
  coverage_normalize(&coverage);
  Report report;
  report_build(&(ReportInput){.rom = &(Rom){.data = image, .size = sizeof image}, .coverage = &coverage}, &report);
  assert_int_equal(report.total.translated, 14);
  assert_int_equal(report.total.known, 7);
  assert_int_equal(report.total.speculative, 7);
  assert_int_equal(report.total.executed, 3);
  assert_int_equal(report.total.missed, 0);
  report_free(&report);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(overlays_with_a_run_in_common_keep_their_own_counts),
      cmocka_unit_test(branches_have_their_outcomes),
      cmocka_unit_test(bytes_read_by_cpu_dma_and_bios_are_data),
      cmocka_unit_test(copies_are_traced_without_symbols),
      cmocka_unit_test(unpacked_overlays_stay_apart_and_have_no_origin),
      cmocka_unit_test(patched_code_stays_one_overlay),
      cmocka_unit_test(every_execution_and_cycle_is_in_some_function),
      cmocka_unit_test(speculative_code_counts_only_once_it_has_run),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
