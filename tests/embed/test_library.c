/* The public API, on samples/player_probe: its red is the presses of A, and its green the first byte of its save. */
#include "gbaot/gbaot.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { RED = 1, GREEN = 1 << 5, EWRAM = 0x02000000, CYCLES_PER_FRAME = 280896 };

static void hold(gbaot_machine *machine, unsigned keys) {
  gbaot_set_keys(machine, keys);
  for (unsigned i = 0; i < 3; i++) gbaot_run_frame(machine);
}

static void press(gbaot_machine *machine, unsigned keys) {
  hold(machine, keys);
  hold(machine, 0);
}

static int start(void **state) {
  *state = gbaot_create(0);
  hold(*state, 0);
  return 0;
}

static int stop(void **state) {
  gbaot_destroy(*state);
  return 0;
}

static void keys_reach_the_picture(void **state) {
  gbaot_machine *machine = *state;
  press(machine, GBAOT_KEY_A);
  assert_int_equal(gbaot_pixels(machine)[GBAOT_WIDTH * GBAOT_HEIGHT - 1], RED + 31 * GREEN);
  static uint8_t rgb[3 * GBAOT_WIDTH * GBAOT_HEIGHT];
  gbaot_copy_rgb(machine, rgb);
  assert_memory_equal(rgb + sizeof rgb - 3, ((uint8_t[]){8, 255, 0}), 3);
}

static void a_frame_brings_its_time_and_its_sound(void **state) {
  gbaot_machine *machine = *state;
  uint64_t before = gbaot_cycles(machine);
  gbaot_run_frame(machine);
  assert_int_equal(gbaot_frames(machine), 4);
  assert_int_equal(gbaot_cycles(machine) - before, CYCLES_PER_FRAME);
  size_t count, changes = 0;
  const int16_t *samples = gbaot_samples(machine, &count);
  assert_in_range(count, 548, 549);
  for (size_t i = 1; i < count; i++) changes += samples[2 * i] != samples[2 * i - 2];
  assert_int_not_equal(changes, 0);
}

static void memory_is_the_bus(void **state) {
  gbaot_machine *machine = *state;
  gbaot_write32(machine, EWRAM, 0x44332211);
  gbaot_write16(machine, EWRAM + 0x3FFFE, 0xBBAA);
  gbaot_write8(machine, EWRAM + 1, 0x99);
  assert_int_equal(gbaot_read32(machine, EWRAM + 0x40000), 0x44339911);
  uint8_t bytes[6];
  gbaot_read(machine, EWRAM + 0x3FFFE, bytes, 4); /* across the end of a mirror */
  assert_memory_equal(bytes, "\xAA\xBB\x11\x99", 4);
  gbaot_read(machine, 0x080000A0, bytes, 6);
  assert_memory_equal(bytes, "PLAYER", 6);
}

static void restored_machine_has_the_same_future(void **state) {
  gbaot_machine *machine = *state, *other = gbaot_create(GBAOT_INTERPRET);
  press(machine, GBAOT_KEY_A);
  size_t size = gbaot_snapshot_size(machine);
  void *snapshot = test_malloc(size);
  assert_int_equal(gbaot_snapshot(machine, snapshot, size / 2), 0);
  assert_int_equal(gbaot_snapshot(machine, snapshot, size), size);

  gbaot_error error;
  uint64_t untouched = gbaot_state_hash(other);
  assert_false(gbaot_restore(other, snapshot, size / 2, &error));
  assert_non_null(strstr(error.message, "snapshot"));
  assert_int_equal(gbaot_state_hash(other), untouched);

  assert_true(gbaot_restore(other, snapshot, size, NULL));
  press(machine, GBAOT_KEY_A);
  press(other, GBAOT_KEY_A);
  assert_int_equal(gbaot_pixels(other)[0] % GREEN, 2 * RED);
  assert_int_equal(gbaot_state_hash(other), gbaot_state_hash(machine));
  test_free(snapshot);
  gbaot_destroy(other);
}

static void save_goes_both_ways_and_outlives_a_reset(void **state) {
  gbaot_machine *machine = *state;
  size_t size;
  uint8_t *save = gbaot_save_memory(machine, &size);
  assert_int_equal(size, 32 * 1024);
  press(machine, GBAOT_KEY_A);
  press(machine, GBAOT_KEY_START);
  assert_int_equal(save[0], 1);
  save[0] = 7;
  gbaot_reset(machine);
  assert_int_equal(gbaot_get_register(machine, GBAOT_PC), 0x08000000);
  hold(machine, 0);
  assert_int_equal(gbaot_pixels(machine)[0], 7 * GREEN);
}

#define WITH_A_MACHINE(test) cmocka_unit_test_setup_teardown(test, start, stop)

int main(void) {
  const struct CMUnitTest tests[] = {
      WITH_A_MACHINE(keys_reach_the_picture),
      WITH_A_MACHINE(a_frame_brings_its_time_and_its_sound),
      WITH_A_MACHINE(memory_is_the_bus),
      WITH_A_MACHINE(restored_machine_has_the_same_future),
      WITH_A_MACHINE(save_goes_both_ways_and_outlives_a_reset),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
