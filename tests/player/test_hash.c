/* The hashes in stats and states must not depend on the host's vector unit. */
#include "hw/types.h"
#include "runtime/support/hash.h"
#include "runtime/support/hash_kernels.h"
#include "tests/player/testing.h"

#include <xxhash.h>

static void every_vector_unit_gives_the_librarys_hash(void **state) {
  (void)state;
  enum { FRAME_SIZE = 2 * SCREEN_WIDTH * SCREEN_HEIGHT };
  static const size_t sizes[] = {0, 1, 240, 241, 1024, 2197, FRAME_SIZE};
  uint8_t *buffer = alloc_zeroed(FRAME_SIZE + 1, 1);
  for (size_t i = 0; i <= FRAME_SIZE; i++) buffer[i] = (uint8_t)(i * i >> 5);
  const uint8_t *unaligned = buffer + 1;
  for (size_t i = 0; i < COUNT_OF(sizes); i++) {
    uint64_t expected = XXH3_64bits(unaligned, sizes[i]);
    assert_int_equal(hash_bytes(unaligned, sizes[i]), expected);
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) assert_int_equal(hash_bytes_avx2(unaligned, sizes[i]), expected);
#endif
  }
  free(buffer);
}

static void a_chain_depends_on_every_block_and_their_order(void **state) {
  (void)state;
  uint64_t ab = hash_chain(hash_chain(0, "a", 1), "b", 1);
  assert_int_not_equal(ab, hash_chain(hash_chain(0, "b", 1), "a", 1));
  assert_int_not_equal(ab, hash_chain(hash_chain(0, "c", 1), "b", 1));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_vector_unit_gives_the_librarys_hash),
      cmocka_unit_test(a_chain_depends_on_every_block_and_their_order),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
