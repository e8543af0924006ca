/* The two DMA sound channels. */
#include "tests/apu/rig.h"

#include <math.h>

enum {
  A_FULL_BOTH_SIDES = 0x0304,
  A_RESET = 0x0800,
  SLOW = 32, /* samples for each byte */
  PERIOD = SLOW * SAMPLE_CYCLES,
};

/* Starts the timer, and compares what the first overflows play with `expected`. */
static void assert_plays(Gba *gba, const int *expected, unsigned count) {
  rig_start_timer(gba, TIMER0, PERIOD);
  rig_record(gba, (count + 1) * SLOW);
  double levels[APU_CAPACITY];
  rig_levels(gba, levels);
  for (unsigned i = 0; i < count; i++) assert_float_equal(levels[(i + 1) * SLOW + SLOW / 2], expected[i], 0.5);
}

static void bytes_play_lowest_first_and_the_last_is_held(void **state) {
  Gba *gba = *state;
  rig_write(gba, SOUNDCNT_H, A_FULL_BOTH_SIDES);
  rig_write_word(gba, FIFO_A, 0x20807F01);
  assert_plays(gba, (const int[]){4, 508, -512, 128, 128, 128}, 6);
}

static void half_volume_halves(void **state) {
  Gba *gba = *state;
  rig_write(gba, SOUNDCNT_H, 0x3000);
  rig_write_word(gba, FIFO_B, 0x20807F01);
  assert_plays(gba, (const int[]){2, 254, -256, 64}, 4);
}

static void reset_discards_the_queue(void **state) {
  Gba *gba = *state;
  rig_write_word(gba, FIFO_A, 0x11111111);
  rig_write(gba, SOUNDCNT_H, A_FULL_BOTH_SIDES | A_RESET);
  rig_write_word(gba, FIFO_A, 0x04030201);
  assert_plays(gba, (const int[]){4, 8, 12, 16, 16}, 5);
}

static void an_eighth_word_empties_the_queue(void **state) {
  Gba *gba = *state;
  rig_write(gba, SOUNDCNT_H, A_FULL_BOTH_SIDES);
  for (unsigned i = 0; i < 8; i++) rig_write_word(gba, FIFO_A, 0x11111111);
  rig_write_word(gba, FIFO_A, 0x04030201);
  assert_plays(gba, (const int[]){4, 8, 12, 16, 16}, 5);
}

static void a_halfword_write_queues_a_word(void **state) {
  Gba *gba = *state;
  rig_write(gba, SOUNDCNT_H, A_FULL_BOTH_SIDES);
  rig_write_word(gba, FIFO_A, 0x04030201);
  rig_write(gba, FIFO_A + 2, 0x0605);
  assert_plays(gba, (const int[]){4, 8, 12, 16, 4, 8, 20, 24}, 8);
}

static void nothing_is_queued_while_sound_is_off(void **state) {
  Gba *gba = *state;
  rig_write(gba, SOUNDCNT_H, A_FULL_BOTH_SIDES);
  rig_write_word(gba, FIFO_A, 0x11111111);
  rig_write(gba, SOUNDCNT_X, 0);
  rig_write_word(gba, FIFO_A, 0x22222222);
  rig_write(gba, SOUNDCNT_X, 0x80);
  assert_plays(gba, (const int[]){0, 0, 0, 0, 0}, 5);
}

static void dma_is_asked_for_when_four_words_are_free(void **state) {
  Gba *gba = *state;
  rig_start_dma(gba, DMA1, FIFO_A);
  rig_start_timer(gba, TIMER0, 1000);
  rig_run(gba, 500);
  /* The queue as the hardware keeps it: words, and the bytes left of the one being played. */
  unsigned words = 0;
  unsigned bytes = 0;
  uint32_t source = EWRAM_BASE;
  for (unsigned overflow = 1; overflow < 100; overflow++) {
    bool asks = words <= 3;
    if (!bytes && words) words--, bytes = 4;
    if (bytes) bytes--;
    if (asks) words += 4, source += 16;
    rig_run(gba, 1000);
    assert_int_equal(gba->dma.channels[1].source, source);
  }
}

static void no_event_is_scheduled_without_dma(void **state) {
  Gba *gba = *state;
  rig_write(gba, SOUNDCNT_H, A_FULL_BOTH_SIDES);
  rig_start_timer(gba, TIMER0, 1);
  rig_run(gba, 100);
  rig_write_word(gba, FIFO_A, 0x04030201);
  assert_true(gba->scheduler.due[EVENT_APU] == NEVER);
}

static void two_streams_follow_their_own_timers_and_sides(void **state) {
  Gba *gba = *state;
  for (uint32_t i = 0; i < 8192; i++) bus_poke(gba, EWRAM_BASE + i, (uint8_t)lround(100 * sin(2 * M_PI * i / 32)), 1);
  rig_write(gba, SOUNDCNT_H, 0x520C);
  rig_start_dma(gba, DMA1, FIFO_A);
  rig_start_dma(gba, DMA2, FIFO_B);
  rig_start_timer(gba, TIMER0, 1254);
  rig_start_timer(gba, TIMER1, 532);
  rig_record(gba, 4096);
  double left = CYCLES_PER_SECOND / 1254.0 / 32;
  double right = CYCLES_PER_SECOND / 532.0 / 32;
  assert_float_equal(rig_amplitude(gba, 0, left), 400, 4);
  assert_float_equal(rig_amplitude(gba, 1, right), 400, 4);
  assert_float_equal(rig_amplitude(gba, 0, right), 0, 0.5);
  assert_float_equal(rig_amplitude(gba, 1, left), 0, 0.5);
  /* The staircase's image below twice its rate would fold back here, 36 dB down, if it were just sampled. */
  assert_true(rig_amplitude(gba, 0, APU_RATE - 63 * left) < 400.0 / 63 / 10);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      RIG_TEST(bytes_play_lowest_first_and_the_last_is_held),
      RIG_TEST(half_volume_halves),
      RIG_TEST(reset_discards_the_queue),
      RIG_TEST(an_eighth_word_empties_the_queue),
      RIG_TEST(a_halfword_write_queues_a_word),
      RIG_TEST(nothing_is_queued_while_sound_is_off),
      RIG_TEST(dma_is_asked_for_when_four_words_are_free),
      RIG_TEST(no_event_is_scheduled_without_dma),
      RIG_TEST(two_streams_follow_their_own_timers_and_sides),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
