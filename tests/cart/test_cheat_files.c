/* The forms that cheat files take, and what is said about bad ones. */
#include "runtime/cheats/cheats.h"
#include "tests/cart/bench.h"

/* The first word of EWRAM after the cheats of a file. A bad file must leave it 0. */
static uint32_t apply(const char *text, Error *error) {
  Sample *sample = sample_open("cart_cheats");
  Cheats *cheats = cheats_create();
  *error = (Error){0};
  bool good = cheats_parse(cheats, "my.txt", (const uint8_t *)text, strlen(text), error);
  assert_int_equal(good, cheats_count(cheats) > 0);
  cheats_apply(cheats, sample->machine);
  uint32_t word = bus_peek(&sample->machine->gba, EWRAM_BASE, 4);
  cheats_destroy(cheats, sample->machine);
  sample_close(sample);
  return word;
}

static void lists_are_read_however_they_are_laid_out(void **state) {
  (void)state;
  static const char *const files[] = {
      "82000000 00AB\n82000002 00CD\n",
      "\xEF\xBB\xBF# Lives\r\n8200000000ab ; max\r\n\r\n[Gold]\r\n  82000002\t00cd // lots",
      "Infinite lives\n82000000 00AB\n\n999 gold coins\n82000002-00CD\n",
      "Lives:\n02000000:AB\n02000002:00CD\n",
      "12000000 000000AB\n02200002 000000CD\n",
      "!GSAv1 raw\n12040000 000000AB\n!reset\n82000002 00CD\n!disabled\n# Off\n82000000 FFFF\n",
      "!disabled\n# Off\n82000000 FFFF\n# On\n22000000 00AB+82000002 00CD\n",
      "# The condition ends with its cheat\n72000000 0001\n# Next\n22000000 00CD00AB\n",
      ("cheats = 3\n\ncheat0_desc = \"Lives # = 9\"\ncheat0_code = \"82000000+00AB\"\ncheat0_enable = true\n"
       "cheat1_code = \"82000000+????\"\ncheat1_enable = \"false\"\n"
       "CHEAT2_ENABLE=TRUE\ncheat2_code=\"72000000 00AB+02200002+000000CD\"\n"),
  };
  for (size_t i = 0; i < COUNT_OF(files); i++) {
    Error error;
    if (apply(files[i], &error) != 0x00CD00AB) fail_msg("%s\n%s", error.message, files[i]);
  }
}

static void a_bad_line_is_reported_by_number_and_nothing_is_applied(void **state) {
  (void)state;
  static const char *const cases[][2] = {
      {"82000000 0001\n\n8200000 0001\n", "my.txt: line 3: '8200000 0001' is not a code"},
      {"82000000 0001\nnonsense\n82000000 0001\n", "line 2: 'nonsense' is not a code"},
      {"nonsense\n", "line 1: this is not a code"},
      {"Lives\n82000000 0001\nZZZZZZZZ 0001\n82000000 0001\n", "line 3: 'ZZZZZZZZ 0001' is not a code"},
      {"82000000 00XX\n", "line 1: '82000000 00XX' is not a code"},
      {"82000000 0001\n42000000 0001\n", "line 2: 42000000: the code lacks the further lines"},
      {"82000000 0001\n8F123456 0001\n", "line 2: 8F123456: the code's address is not in the console's memory"},
      {"02000000 0001\n", "use ADDRESS:VALUE"},
      {"82000000 0001\n12345678 12345678\n", "line 2: 12345678: this is no GameShark or Action Replay code"},
      {"DEADFACE 00001234\n", "line 1: DEADFACE: this DEADFACE code changes the encryption"},
      {"!Genie\n", "line 1: '!Genie' is not one of"},
      {"cheats = 1\ncheat0_code = \"82000000+001\"\n", "line 2: '82000000+001' is not a code"},
      {"cheats = 1\ncheat0_enable = maybe\n", "line 2: 'maybe' is neither true nor false"},
      {"cheats = 1\ncheat0_code = \"\"\n", "line 2: this cheat is on but has no code"},
      {"cheats = 1\ncheat0_code\n", "line 2: 'cheat0_code' is not NAME = VALUE"},
  };
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    Error error;
    assert_int_equal(apply(cases[i][0], &error), 0);
    assert_mentions(error.message, cases[i][1]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(lists_are_read_however_they_are_laid_out),
      cmocka_unit_test(a_bad_line_is_reported_by_number_and_nothing_is_applied),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
