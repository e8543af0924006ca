/* Patches written out by hand from the three formats' descriptions. */
#include "recompiler/load/patch.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>
#include <zlib.h>

#define TEXT(literal) ((Bytes){(uint8_t *)(literal), sizeof(literal) - 1})
#define SOURCE TEXT("abcdefgh")

static void expect_result(Bytes patch, Bytes expected) {
  Bytes result;
  Error error;
  if (!patch_apply("patch", &patch, &SOURCE, &result, &error)) fail_msg("%s", error.message);
  assert_int_equal(result.size, expected.size);
  assert_memory_equal(result.data, expected.data, expected.size);
  free(result.data);
}

static void expect_refusal(Bytes patch, const char *cause) {
  Bytes result;
  Error error;
  assert_false(patch_apply("patch", &patch, &SOURCE, &result, &error));
  assert_non_null(strstr(error.message, cause));
}

enum { PATCH_ROOM = 64 };

static void add_checksum(Bytes *patch, Bytes of) {
  uint32_t checksum = (uint32_t)crc32_z(0, of.data, of.size);
  memcpy(patch->data + patch->size, &checksum, sizeof checksum);
  patch->size += sizeof checksum;
}

static Bytes sealed(uint8_t room[PATCH_ROOM], Bytes body, Bytes target) {
  Bytes patch = {memcpy(room, body.data, body.size), body.size};
  add_checksum(&patch, SOURCE);
  add_checksum(&patch, target);
  add_checksum(&patch, patch);
  return patch;
}

static void ips_writes_fills_grows_and_cuts(void **state) {
  (void)state;
  expect_result(TEXT("PATCH\0\0\1\0\2XY\0\0\11\0\0\0\3ZEOF"), TEXT("aXYdefgh\0ZZZ"));
  expect_result(TEXT("PATCHEOF\0\0\3"), TEXT("abc"));
}

static void ips_cut_anywhere_is_refused(void **state) {
  (void)state;
  Bytes patch = TEXT("PATCH\0\0\1\0\2XY\0\0\11\0\0\0\3ZEOF");
  while (--patch.size >= strlen("PATCH")) expect_refusal(patch, "damaged");
}

static void ups_flips_bits_and_resizes(void **state) {
  (void)state;
  uint8_t room[PATCH_ROOM];
  /* The zero that ends a change stands for a byte too. */
  const Bytes longer = TEXT("aBCdefGh\0Z"), shorter = TEXT("abc");
  expect_result(sealed(room, TEXT("UPS1\x88\x8A\x81  \0\x82 \0\x81Z\0"), longer), longer);
  expect_result(sealed(room, TEXT("UPS1\x88\x83\x83\x64\x65\x66\x67\x68\0"), shorter), shorter);
}

static void bps_does_all_four_actions(void **state) {
  (void)state;
  uint8_t room[PATCH_ROOM];
  /* Two bytes of metadata; keep 2; insert "XY"; copy 2 from source +6, then 1 from -8; repeat 4 from result +5. */
  const Bytes target = TEXT("abXYghahaha");
  expect_result(sealed(room, TEXT("BPS1\x88\x8B\x82mm\x84\x85XY\x86\x8C\x82\x91\x8F\x8A"), target), target);
}

static void bps_cannot_reach_outside_the_images(void **state) {
  (void)state;
  uint8_t room[PATCH_ROOM];
  expect_refusal(sealed(room, TEXT("BPS1\x88\x82\x80\x86\x83"), SOURCE), "damaged"); /* before the source */
  expect_refusal(sealed(room, TEXT("BPS1\x88\x82\x80\x86\x8E"), SOURCE), "damaged"); /* past its end */
  expect_refusal(sealed(room, TEXT("BPS1\x88\x82\x80\x88"), SOURCE), "damaged");     /* past the result's */
  expect_refusal(sealed(room, TEXT("BPS1\x88\0\0\0\0\x80"), SOURCE), "larger than");
}

static void wrong_result_is_refused(void **state) {
  (void)state;
  uint8_t room[PATCH_ROOM];
  expect_refusal(sealed(room, TEXT("UPS1\x88\x88"), TEXT("something else")), "promises");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(ips_writes_fills_grows_and_cuts),     cmocka_unit_test(ips_cut_anywhere_is_refused),
      cmocka_unit_test(ups_flips_bits_and_resizes),          cmocka_unit_test(bps_does_all_four_actions),
      cmocka_unit_test(bps_cannot_reach_outside_the_images), cmocka_unit_test(wrong_result_is_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
