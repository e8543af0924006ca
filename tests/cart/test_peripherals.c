/* The clock, the sensors, the motor and debug printing, against the specification and libmgba. */
#include "tests/cart/bench.h"
#include "tests/cart/oracle.h"

#include <time.h>

enum { REPORTS = 4, HOUR = 3600, DAY = 24 * HOUR, OUTPUT_SIZE = 256 };

typedef struct {
  uint32_t values[REPORTS];
  bool has_rumbled;
} Reports;

/* Without its game code, a sample's device must be found by how it is driven. */
static Reports run_here(const char *name, bool with_game_code, Sensors sensors, const char *save) {
  Sample *sample = sample_open(name);
  if (!with_game_code) memset(sample_pad(sample, sample->game.rom_size) + HEADER_GAME_CODE, '0', 4);
  sample_restart(sample);
  Machine *machine = sample->machine;
  machine->gba.host.sensors = sensors;
  if (save) cart_set_save_type(&machine->gba, SAVE_FLASH_64K); /* as libmgba takes this game code to mean */
  Saves *saves = save ? open_saves(machine, save, NULL) : NULL;
  sample_run(machine, 5);
  Reports reports = {.has_rumbled = cart_is_rumbling(&machine->gba)};
  sample_expect_pass(machine, ENOUGH_FRAMES);
  sample_run(machine, 2);
  assert_false(cart_is_rumbling(&machine->gba));
  for (unsigned i = 0; i < REPORTS; i++) reports.values[i] = sample_report(machine, i);
  close_saves(saves);
  sample_close(sample);
  return reports;
}

static Reports run_in_mgba(const char *name, Sensors sensors, const char *save) {
  Sample *sample = sample_open(name);
  Oracle *oracle = oracle_open(&sample->game, save);
  oracle_set_sensors(oracle, sensors);
  oracle_expect_pass(oracle);
  Reports reports = {.has_rumbled = oracle_has_rumbled(oracle)};
  for (unsigned i = 0; i < REPORTS; i++) reports.values[i] = oracle_report(oracle, i);
  oracle_close(oracle);
  sample_close(sample);
  return reports;
}

static void the_clock_shows_the_hosts_time_as_under_mgba(void **state) {
  (void)state;
  Sensors sensors = {.power_on_time = JANUARY_31_2004_NOON + 12 * HOUR - 1};
  const uint32_t expected[REPORTS] = {0x40, 0x04013106, 0x235959, 0x000001};
  assert_memory_equal(run_here("cart_rtc", true, sensors, NULL).values, expected, sizeof expected);
  assert_memory_equal(run_here("cart_rtc", false, sensors, NULL).values, expected, sizeof expected);
  assert_memory_equal(run_in_mgba("cart_rtc", sensors, NULL).values, expected, sizeof expected);
}

static uint8_t bcd(int value) { return (uint8_t)(value / 10 * 16 + value % 10); }

static void the_calendar_is_the_c_librarys_for_a_century(void **state) {
  (void)state;
  RtcSetting setting = {.control = RTC_24_HOURS};
  for (time_t time = 946684800; time < 4102444800; time += DAY - 7) {
    struct tm parts;
    gmtime_r(&time, &parts);
    uint8_t expected[] = {bcd(parts.tm_year - 100), bcd(parts.tm_mon + 1), bcd(parts.tm_mday), bcd(parts.tm_wday),
                          bcd(parts.tm_hour),       bcd(parts.tm_min),     bcd(parts.tm_sec)};
    uint8_t shown[RTC_FIELDS];
    rtc_show(&setting, time, shown);
    assert_memory_equal(shown, expected, RTC_FIELDS);
    assert_true(rtc_set(&setting, time, shown));
    assert_int_equal(setting.offset | setting.weekday_shift, 0);
  }
}

static void the_games_setting_runs_on_between_runs_here_and_under_mgba(void **state) {
  (void)state;
  setenv("TZ", "EET-2", 1);
  tzset();
  run_here("cart_rtc_set", true, (Sensors){.power_on_time = JANUARY_31_2004_NOON}, "game.sav");
  /* It was set to two seconds before 29 February 2024, with that day as weekday 0. */
  Sensors later = {.power_on_time = JANUARY_31_2004_NOON + 2 * DAY + HOUR + 2};
  Reports here = run_here("cart_rtc", true, later, "game.sav");
  assert_int_equal(here.values[1], 0x24030202);
  assert_int_equal(here.values[2], 0x010000);

  later.power_on_time -= 2L * HOUR;
  Reports there = run_in_mgba("cart_rtc", later, "game.sav");
  assert_int_equal(there.values[1] >> 8, 0x240302);
  assert_int_equal(there.values[2], 0x010000);

  later.power_on_time += 3L * HOUR;
  assert_int_equal(run_here("cart_rtc", true, later, "game.sav").values[2], 0x020000);
}

static void a_clock_that_was_never_set_adds_nothing_to_the_file(void **state) {
  (void)state;
  play_with_save("cart_rtc", SAVE_AUTO, "game.sav");
  Bytes file = read_whole("game.sav");
  assert_int_equal(file.size, 0x8000);
  free(file.data);
}

static void the_solar_sensor_counts_from_darkness_down(void **state) {
  (void)state;
  static const uint8_t counts[][2] = {{0, 0xE8}, {167, 0x51}, {255, 0}};
  for (size_t i = 0; i < COUNT_OF(counts); i++) {
    assert_int_equal(run_here("cart_solar", i % 2, (Sensors){.light = counts[i][0]}, NULL).values[1], counts[i][1]);
    assert_int_equal(run_in_mgba("cart_solar", (Sensors){.light = counts[i][1] + 1}, NULL).values[1], counts[i][1]);
  }
}

static void the_gyro_gives_twelve_bits_and_the_motor_runs(void **state) {
  (void)state;
  Reports still = run_here("cart_gyro", true, (Sensors){0}, NULL);
  assert_int_equal(still.values[1], 0x6C0);
  assert_true(still.has_rumbled);
  Reports turning = run_here("cart_gyro", false, (Sensors){.gyro = INT16_MAX}, NULL);
  assert_int_equal(turning.values[1], 0x9E3);
  assert_true(turning.has_rumbled);

  Reports there = run_in_mgba("cart_gyro", (Sensors){0}, NULL);
  assert_int_equal(there.values[1], 0x6C0 >> 1); /* version 0.10.1 sends it a clock later than specified */
  assert_true(there.has_rumbled);
}

static void the_tilt_sensor_has_two_axes(void **state) {
  (void)state;
  const uint32_t level[REPORTS] = {0x392, 0x3A0, 0x392, 0x3A0};
  const uint32_t tilted[REPORTS] = {0x2B2, 0x480, 0x2B2, 0x480};
  assert_memory_equal(run_here("cart_tilt", true, (Sensors){0}, NULL).values, level, sizeof level);
  Sensors corner = {.tilt_x = -INT16_MAX, .tilt_y = INT16_MAX};
  assert_memory_equal(run_here("cart_tilt", false, corner, NULL).values, tilted, sizeof tilted);

  /* libmgba has another scale, and centres both axes alike. */
  assert_int_equal(run_in_mgba("cart_tilt", (Sensors){0}, NULL).values[1], level[1]);
  Reports there = run_in_mgba("cart_tilt", (Sensors){.tilt_x = -3000, .tilt_y = 3000}, NULL);
  assert_true(there.values[0] < level[0] && there.values[1] > level[1]);
}

static void a_device_that_is_ruled_out_does_not_answer(void **state) {
  (void)state;
  Sample *sample = sample_open("cart_solar");
  cart_set_devices(&sample->machine->gba, CART_RUMBLE);
  sample_run(sample->machine, 2);
  assert_int_equal(sample_report(sample->machine, 0), 0x100);
  sample_close(sample);
}

static void keep_line(void *context, const char *text) {
  char *output = context;
  (void)snprintf(output + strlen(output), OUTPUT_SIZE - strlen(output), "%s\n", text);
}

static void all_three_kinds_of_debug_printing_reach_the_host(void **state) {
  (void)state;
  char output[OUTPUT_SIZE] = "";
  Sample *sample = sample_open("cart_print");
  sample->machine->gba.host.debug_print = keep_line;
  sample->machine->gba.host.debug_context = output;
  sample_expect_pass(sample->machine, 2);
  sample_run(sample->machine, 2);
  assert_string_equal(output,
                      "mGBA: a longer line\nmGBA: short\nno$gba: ?[2J stays text\nAGBPrint: line\nAGBPrint: no end\n");

  sample_pad(sample, ROM_WINDOW); /* in a small ROM, libmgba prints empty AGBPrint lines */
  Oracle *oracle = oracle_open(&sample->game, NULL);
  oracle_run(oracle, 2); /* it has neither no$gba's ports nor a flush routine to call */
  assert_mentions(oracle_output(oracle), "mGBA: a longer line\nmGBA: short\nAGBPrint: line\n");
  oracle_close(oracle);
  sample_close(sample);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      scratch_test(the_clock_shows_the_hosts_time_as_under_mgba),
      cmocka_unit_test(the_calendar_is_the_c_librarys_for_a_century),
      scratch_test(the_games_setting_runs_on_between_runs_here_and_under_mgba),
      scratch_test(a_clock_that_was_never_set_adds_nothing_to_the_file),
      cmocka_unit_test(the_solar_sensor_counts_from_darkness_down),
      cmocka_unit_test(the_gyro_gives_twelve_bits_and_the_motor_runs),
      cmocka_unit_test(the_tilt_sensor_has_two_axes),
      cmocka_unit_test(a_device_that_is_ruled_out_does_not_answer),
      cmocka_unit_test(all_three_kinds_of_debug_printing_reach_the_host),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
