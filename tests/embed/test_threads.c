/* Machines on threads share nothing. scripts/test also runs this under ThreadSanitizer. */
#include "gbaot/gbaot.h"
#include "runtime/support/hash.h"

#include <pthread.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { MACHINES = 16, FRAMES = 160, FRAMES_PER_KEY = 4 };

typedef struct {
  unsigned flags;
  uint64_t state, video, audio;
} Player;

static void pass_through_a_snapshot(gbaot_machine *machine) {
  size_t size = gbaot_snapshot_size(machine);
  void *snapshot = malloc(size);
  if (!snapshot || !gbaot_restore(machine, snapshot, gbaot_snapshot(machine, snapshot, size), NULL)) abort();
  free(snapshot);
}

static void *play(void *context) {
  static const unsigned keys[] = {0, GBAOT_KEY_START, GBAOT_KEY_A, GBAOT_KEY_RIGHT, GBAOT_KEY_RIGHT | GBAOT_KEY_A};
  Player *player = context;
  gbaot_machine *machine = gbaot_create(player->flags);
  for (unsigned frame = 0; frame < FRAMES; frame++) {
    if (frame == FRAMES / 2) pass_through_a_snapshot(machine);
    gbaot_set_keys(machine, keys[frame / FRAMES_PER_KEY % (sizeof keys / sizeof keys[0])]);
    gbaot_run_frame(machine);
    size_t count;
    const int16_t *samples = gbaot_samples(machine, &count);
    player->audio = hash_chain(player->audio, samples, 2 * count * sizeof *samples);
    player->video = hash_chain(player->video, gbaot_pixels(machine), sizeof(uint16_t[GBAOT_HEIGHT][GBAOT_WIDTH]));
  }
  player->state = gbaot_state_hash(machine);
  gbaot_destroy(machine);
  return NULL;
}

/* The threads come first, so that they also race for anything that is set up on first use. */
static void sixteen_machines_give_the_hashes_of_one(void **state) {
  (void)state;
  Player players[MACHINES], alone = {0};
  pthread_t threads[MACHINES];
  for (unsigned i = 0; i < MACHINES; i++) {
    players[i] = (Player){.flags = i % 4 ? 0 : GBAOT_INTERPRET};
    assert_int_equal(pthread_create(&threads[i], NULL, play, &players[i]), 0);
  }
  for (unsigned i = 0; i < MACHINES; i++) pthread_join(threads[i], NULL);
  play(&alone);
  for (unsigned i = 0; i < MACHINES; i++) {
    assert_int_equal(players[i].state, alone.state);
    assert_int_equal(players[i].video, alone.video);
    assert_int_equal(players[i].audio, alone.audio);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(sixteen_machines_give_the_hashes_of_one)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
