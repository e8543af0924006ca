/* Runs the game that this is linked with translated and interpreted, side by side. */
#include "runtime/cpu/cpu.h"
#include "runtime/machine.h"
#include "runtime/snapshot/snapshot.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

enum { FRAMES = 150, SHORT_STEP = 5000 };

typedef struct {
  Machine *translated, *interpreted;
} Pair;

static int create_pair(void **state) {
  Pair *pair = *state = alloc_zeroed(1, sizeof *pair);
  *pair = (Pair){machine_create(&gbaot_game, false), machine_create(&gbaot_game, true)};
  return 0;
}

static int destroy_pair(void **state) {
  Pair *pair = *state;
  machine_destroy(pair->translated);
  machine_destroy(pair->interpreted);
  free(pair);
  return 0;
}

static void hold(const Pair *pair, uint16_t keys) {
  gba_set_keys(&pair->translated->gba, keys);
  gba_set_keys(&pair->interpreted->gba, keys);
}

static void run_both(const Pair *pair, Cycles time) {
  Gba *ours = &pair->translated->gba, *theirs = &pair->interpreted->gba;
  uint32_t from = theirs->cpu.r[REG_PC];
  machine_run_until(pair->translated, time);
  machine_run_until(pair->interpreted, time);
  ours->apu.sample_count = theirs->apu.sample_count = 0;
  if (gba_now(ours) != gba_now(theirs) || memcmp(ours->cpu.r, theirs->cpu.r, sizeof ours->cpu.r) != 0)
    fail_msg("they parted between %08X and %08X, before cycle %lld", from, theirs->cpu.r[REG_PC], (long long)time);
  assert_int_equal(cpu_cpsr(&ours->cpu), cpu_cpsr(&theirs->cpu));
}

static void assert_same_and_translated(const Pair *pair) {
  assert_int_equal(snapshot_hash(pair->translated), snapshot_hash(pair->interpreted));
  assert_memory_equal(pair->translated->gba.ppu.frame, pair->interpreted->gba.ppu.frame, sizeof(uint16_t[160][240]));
  const CycleStats *spent = &pair->translated->spent;
  assert_true(spent->native > 2 * spent->interpreted);
  assert_int_equal(spent->native + spent->interpreted + spent->bios + spent->dma + spent->idle,
                   gba_now(&pair->translated->gba));
  uint32_t rounds;
  memcpy(&rounds, pair->translated->gba.memory.ram + RAM_IWRAM + 4, sizeof rounds);
  assert_true(rounds >= 4);
}

static void run_frames(const Pair *pair) {
  for (unsigned frame = 0; frame < FRAMES; frame++) run_both(pair, NEVER);
  assert_same_and_translated(pair);
}

static void sequences_that_run_as_profiled_agree(void **state) { run_frames(*state); }

static void sequences_that_reach_other_memory_agree(void **state) {
  hold(*state, KEY_SELECT | KEY_START);
  run_frames(*state);
}

static void both_stop_at_the_same_instruction_for_any_deadline(void **state) {
  const Pair *pair = *state;
  hold(pair, KEY_SELECT | KEY_START);
  for (uint32_t seed = 1; pair->translated->gba.frames < FRAMES; seed = seed * 1664525u + 1013904223u)
    run_both(pair, gba_now(&pair->translated->gba) + 1 + (seed >> 8) % SHORT_STEP);
  run_both(pair, NEVER);
  assert_same_and_translated(pair);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_setup_teardown(both_stop_at_the_same_instruction_for_any_deadline, create_pair, destroy_pair),
      cmocka_unit_test_setup_teardown(sequences_that_run_as_profiled_agree, create_pair, destroy_pair),
      cmocka_unit_test_setup_teardown(sequences_that_reach_other_memory_agree, create_pair, destroy_pair),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
