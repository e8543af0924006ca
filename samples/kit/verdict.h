/* What a self-checking sample leaves for a test to read. Both the samples and the tests include this. */
#pragma once

enum {
  /* A word: 0 until the sample finishes, then VERDICT_PASS or the line of the first check that failed. */
  VERDICT_ADDRESS = 0x03000000,
  VERDICT_PASS = 0x53534150, /* "PASS" */

  /* Words that a sample may fill as it likes. */
  REPORT_ADDRESS = VERDICT_ADDRESS + 4,
  REPORT_WORDS = 7,

  /* The colour of the whole screen at the end, as BGR555. */
  VERDICT_GREEN = 0x03E0,
  VERDICT_RED = 0x001F,
};
