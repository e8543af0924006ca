/* Translated code gives way when what it assumes stops being true. The game is samples/dispatch. */
#include "runtime/snapshot/snapshot.h"
#include "tests/support/sample.h"
#include "tests/translation/pair.h"

#include <pthread.h>
#include <string.h>

enum { FRAMES = 40, CONSTANT = 1234, SMALL_STACK = 192 * 1024 };

static void run_to_the_verdict(const Pair *pair) {
  pair_run_frames(pair, FRAMES);
  assert_int_equal(sample_verdict(pair->translated), VERDICT_PASS);
}

static void polling_loops_are_skipped_without_losing_a_cycle(void **state) {
  const Pair *pair = *state;
  pair_run_frames(pair, 12); /* it has not halted yet */
  const CycleStats *spent = &pair->translated->spent;
  assert_int_equal(pair->interpreted->spent.idle, 0);
  assert_true(spent->idle > 10 * (spent->native + spent->interpreted));
}

static void a_store_into_a_running_overlay_leaves_native_code(void **state) {
  pair_hold(*state, KEY_SELECT | KEY_START);
  run_to_the_verdict(*state);
}

static uint32_t offset_of_constant(void) {
  for (uint32_t offset = 0; offset < gbaot_game.rom_size; offset += 4)
    if (memcmp(gbaot_game.rom + offset, &(uint32_t){CONSTANT}, 4) == 0) return offset;
  fail();
  return 0;
}

static void patch_and_expect(const Pair *pair, uint16_t value) {
  machine_patch_rom(pair->translated, offset_of_constant(), value);
  machine_patch_rom(pair->interpreted, offset_of_constant(), value);
  pair_run_frames(pair, 3);
  assert_int_equal(sample_report(pair->translated, 0), value);
}

static void a_patch_of_a_folded_literal_takes_effect_and_can_be_undone(void **state) {
  pair_run_frames(*state, 3);
  patch_and_expect(*state, 99);
  patch_and_expect(*state, CONSTANT);
}

static void a_loaded_state_replaces_live_overlays(void **state) {
  const Pair *pair = *state;
  pair_run_frames(pair, 3);
  machine_reset(pair->interpreted);
  gba_set_keys(&pair->interpreted->gba, KEY_SELECT | KEY_START);
  sample_run(pair->interpreted, 3);
  Bytes saved = snapshot_take(pair->interpreted, SNAPSHOT_PLAIN);
  assert_true(snapshot_load(pair->translated, "state", saved.data, saved.size, &(Error){0}));
  free(saved.data);
  for (unsigned frame = 0; frame < FRAMES; frame++) pair_run_until(pair, NEVER);
  assert_int_equal(sample_verdict(pair->translated), VERDICT_PASS);
}

static void *run_on_thread(void *machine) {
  sample_run(machine, FRAMES);
  return NULL;
}

static void calls_that_never_return_do_not_overflow_the_host_stack(void **state) {
  const Pair *pair = *state;
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, SMALL_STACK);
  assert_int_equal(pthread_create(&thread, &attributes, run_on_thread, pair->translated), 0);
  pthread_join(thread, NULL);
  pthread_attr_destroy(&attributes);
  assert_int_equal(sample_verdict(pair->translated), VERDICT_PASS);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      PAIR_TEST(polling_loops_are_skipped_without_losing_a_cycle),
      PAIR_TEST(a_store_into_a_running_overlay_leaves_native_code),
      PAIR_TEST(a_patch_of_a_folded_literal_takes_effect_and_can_be_undone),
      PAIR_TEST(a_loaded_state_replaces_live_overlays),
      PAIR_TEST(calls_that_never_return_do_not_overflow_the_host_stack),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
