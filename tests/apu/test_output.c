/* Volumes, bias, clipping, resolution, and the filters. */
#include "tests/apu/rig.h"

#include <math.h>

static void start_square(Gba *gba, unsigned divider) {
  rig_write(gba, NR21, 0xF080);
  rig_write(gba, NR23, (uint16_t)(RESTART | (2048 - divider)));
}

/* How far the output moves when both FIFOs go from 0 to these samples. */
static double swing(uint16_t soundbias, int8_t a, int8_t b) {
  Gba *gba = rig_create();
  rig_write(gba, SOUNDCNT_H, 0x330C);
  rig_write(gba, SOUNDBIAS, soundbias);
  rig_run(gba, CYCLES_PER_SECOND / 2);
  rig_write_word(gba, FIFO_A, (uint8_t)a);
  rig_write_word(gba, FIFO_B, (uint8_t)b);
  rig_start_timer(gba, TIMER0, 32 * SAMPLE_CYCLES);
  rig_record(gba, 60);
  double levels[60];
  rig_levels(gba, levels);
  rig_destroy(gba);
  return levels[59];
}

static void the_biased_sum_is_clipped_to_ten_bits(void **state) {
  (void)state;
  assert_float_equal(swing(0x200, 50, 60), 440, 0.2);
  assert_float_equal(swing(0x200, 100, 100), 512, 0.2);
  assert_float_equal(swing(0x200, -100, -100), -512, 0.2);
  assert_float_equal(swing(0x080, -50, 0), -128, 0.2);
  assert_float_equal(swing(0x080, 100, 60), 640, 0.2);
}

static void a_lower_resolution_drops_low_bits(void **state) {
  (void)state;
  assert_float_equal(swing(0x0200, 7, 0), 28, 0.2);
  assert_float_equal(swing(0x4200, 7, 0), 28, 0.2);
  assert_float_equal(swing(0x8200, 7, 0), 24, 0.2);
  assert_float_equal(swing(0xC200, 7, 0), 16, 0.2);
}

static void volumes_and_routing_apply_to_each_side(void **state) {
  Gba *gba = *state;
  start_square(gba, 128);
  rig_write(gba, SOUNDCNT_L, 0x2273);
  rig_write(gba, SOUNDCNT_H, 1);
  rig_record(gba, 1024);
  assert_float_equal(rig_amplitude(gba, 0, 1024), 4 / M_PI * 60, 1);
  assert_float_equal(rig_amplitude(gba, 1, 1024), 4 / M_PI * 30, 1);
  rig_write(gba, SOUNDCNT_L, 0xD277);
  rig_write(gba, SOUNDCNT_H, 0);
  rig_record(gba, 1024);
  assert_float_equal(rig_amplitude(gba, 0, 1024), 0, 0.1);
  assert_float_equal(rig_amplitude(gba, 1, 1024), 4 / M_PI * 30, 1);
}

static void harmonics_of_a_square_fold_back_60_db_down(void **state) {
  Gba *gba = *state;
  start_square(gba, 43);
  rig_record(gba, 4096);
  double pitch = 131072.0 / 43;
  for (unsigned harmonic = 7; harmonic < 40; harmonic += 2) {
    double alias = fabs(remainder(harmonic * pitch, APU_RATE));
    assert_true(rig_amplitude(gba, 0, alias) < rig_amplitude(gba, 0, pitch) / 1000);
  }
}

static void an_ultrasonic_tone_is_silent(void **state) {
  Gba *gba = *state;
  start_square(gba, 5);
  rig_record(gba, 1024);
  for (unsigned i = 0; i < 1024; i++) assert_int_equal(gba->apu.samples[i][0], 0);
}

static void a_constant_level_decays_to_exactly_zero(void **state) {
  Gba *gba = *state;
  rig_write(gba, SOUNDBIAS, 0);
  rig_record(gba, APU_CAPACITY - 1);
  assert_int_equal(gba->apu.samples[0][0], -512 * UNIT);
  assert_int_equal(gba->apu.samples[APU_CAPACITY - 2][0], 0);
}

static void a_full_buffer_drops_samples_and_nothing_else(void **state) {
  Gba *full = *state;
  Gba *drained = rig_create();
  start_square(full, 100);
  start_square(drained, 100);
  rig_run(full, 4 * 3000 * SAMPLE_CYCLES);
  for (unsigned i = 0; i < 4; i++) rig_record(drained, 3000);
  assert_int_equal(full->apu.sample_count, APU_CAPACITY);
  rig_record(full, 100);
  rig_record(drained, 100);
  assert_memory_equal(full->apu.samples, drained->apu.samples, 100 * sizeof full->apu.samples[0]);
  rig_destroy(drained);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_biased_sum_is_clipped_to_ten_bits),
      cmocka_unit_test(a_lower_resolution_drops_low_bits),
      RIG_TEST(volumes_and_routing_apply_to_each_side),
      RIG_TEST(harmonics_of_a_square_fold_back_60_db_down),
      RIG_TEST(an_ultrasonic_tone_is_silent),
      RIG_TEST(a_constant_level_decays_to_exactly_zero),
      RIG_TEST(a_full_buffer_drops_samples_and_nothing_else),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
