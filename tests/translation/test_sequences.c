/* Seeded random instruction sequences leave the same state, at the same cycle, translated and interpreted. */
#include "tests/support/random.h"
#include "tests/support/sample.h"
#include "tests/translation/pair.h"

enum { FRAMES = 150, SHORT_STEP = 5000, LEAST_ROUNDS = 4 };

static void run_and_expect_translation(const Pair *pair, unsigned frames) {
  pair_run_frames(pair, frames);
  assert_true(pair->translated->spent.native > 2 * pair->translated->spent.interpreted);
  assert_true(sample_report(pair->translated, 0) >= LEAST_ROUNDS);
}

static void sequences_that_run_as_profiled_agree(void **state) { run_and_expect_translation(*state, FRAMES); }

static void sequences_that_reach_other_memory_agree(void **state) {
  pair_hold(*state, KEY_SELECT | KEY_START);
  run_and_expect_translation(*state, FRAMES);
}

static void both_stop_at_the_same_instruction_for_any_deadline(void **state) {
  const Pair *pair = *state;
  pair_hold(pair, KEY_SELECT | KEY_START);
  for (uint64_t seed = 1; pair->translated->gba.frames < FRAMES;)
    pair_run_until(pair, gba_now(&pair->translated->gba) + 1 + random_below(&seed, SHORT_STEP));
  run_and_expect_translation(pair, 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      PAIR_TEST(both_stop_at_the_same_instruction_for_any_deadline),
      PAIR_TEST(sequences_that_run_as_profiled_agree),
      PAIR_TEST(sequences_that_reach_other_memory_agree),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
