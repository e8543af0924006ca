/* Whatever a ROM does, frames end, and the host's pauses and saved states change nothing. */
#include "hw/state.h"
#include "runtime/snapshot/snapshot.h"
#include "tests/core/rig.h"

enum { ROUNDS = 40, FRAMES = 3, PROGRAM = ROM_BASE + 0x100, HANDLER = IWRAM_BASE + 0x7000, IRQ_POINTER = 0x03007FFC };

static void emit(Rig *rig, uint32_t *at, uint32_t word) {
  rig_store(rig, *at, word, 4);
  *at += 4;
}

static void emit_store(Rig *rig, uint32_t *at, uint32_t address, uint32_t value) {
  emit(rig, at, 0xE59F0008); /* ldr r0, [pc, #8] */
  emit(rig, at, 0xE59F1008); /* ldr r1, [pc, #8] */
  emit(rig, at, 0xE5810000); /* str r0, [r1] */
  emit(rig, at, 0xEA000001); /* b over the two words */
  emit(rig, at, value);
  emit(rig, at, address);
}

static void emit_dma(Rig *rig, uint32_t *at) {
  static const uint32_t places[] = {EWRAM_BASE, IWRAM_BASE, VRAM, PALETTE, ROM_BASE, IO_BASE + IO_FIFO_A};
  uint32_t channel = IO_BASE + IO_DMA + 12 * (rig_random(rig) % DMA_CHANNELS);
  emit_store(rig, at, channel, places[rig_random(rig) % COUNT_OF(places)]);
  emit_store(rig, at, channel + 4, places[rig_random(rig) % COUNT_OF(places)]);
  emit_store(rig, at, channel + 8, rig_random(rig) & (rig_random(rig) % 16 ? 0xF7E0001F : 0xF7E0FFFF));
}

/* A loop that programs the devices at random, under an interrupt handler that acknowledges everything. */
static Rig *create_busy_rig(uint64_t seed) {
  static const uint16_t registers[] = {DISPSTAT, 0x080, 0x084, IO_TIMERS, IO_TIMERS + 4, IO_IE, IO_WAITCNT, IO_IME};
  Rig *rig = rig_create();
  rig->seed = seed;
  uint32_t at = HANDLER;
  emit_store(rig, &at, IO_BASE + IO_IE, 0xFFFF0F1F);
  emit(rig, &at, 0xE12FFF1E); /* bx lr */
  rig_store(rig, IRQ_POINTER, HANDLER, 4);

  at = PROGRAM;
  for (unsigned i = 0; i < 40; i++) {
    unsigned choice = rig_random(rig) % 16;
    if (choice < COUNT_OF(registers))
      emit_store(rig, &at, IO_BASE + registers[choice], rig_random(rig) | 0x8000F800);
    else if (choice < 11)
      emit_dma(rig, &at);
    else
      emit(rig, &at, choice == 11 && i > 30 ? 0xEF020000 /* swi Halt */ : 0xE0020091 /* mul r2, r1, r0 */);
  }
  emit(rig, &at, 0xEA000000 | ((PROGRAM - at - 8) / 4 & 0xFFFFFF));
  rig_enter(rig, PROGRAM);
  return rig;
}

static void run_frames(Rig *rig, unsigned frames) {
  uint64_t last = rig->gba->frames + frames;
  while (frames--) machine_run_frame(rig->machine);
  assert_int_equal(rig->gba->frames, last);
}

static void pauses_change_nothing(void **state) {
  (void)state;
  for (unsigned round = 0; round < ROUNDS; round++) {
    Rig *steady = create_busy_rig(round);
    Rig *paused = create_busy_rig(round);
    run_frames(steady, FRAMES);
    while (paused->gba->frames < FRAMES)
      machine_run_until(paused->machine, gba_now(paused->gba) + 1 + rig_random(paused) % 200);
    assert_int_equal(snapshot_hash(paused->machine), snapshot_hash(steady->machine));
    rig_destroy(steady);
    rig_destroy(paused);
  }
}

static void loaded_state_goes_on_as_the_original(void **state) {
  (void)state;
  for (unsigned round = 0; round < ROUNDS; round++) {
    Rig *original = create_busy_rig(round);
    Rig *copy = create_busy_rig(round);
    run_frames(original, 2);
    Bytes saved = snapshot_take(original->machine, SNAPSHOT_PLAIN);
    Error error;
    assert_true(snapshot_load(copy->machine, "state", saved.data, saved.size, &error));
    run_frames(original, 1);
    run_frames(copy, 1);
    assert_int_equal(snapshot_hash(copy->machine), snapshot_hash(original->machine));
    free(saved.data);
    rig_destroy(original);
    rig_destroy(copy);
  }
}

typedef struct {
  StateVisitor visitor;
  Rig *rig;
} Scrambler;

static void scramble_field(StateVisitor *visitor, const char *name, void *data, size_t size, size_t count) {
  (void)name;
  Rig *rig = ((Scrambler *)visitor)->rig;
  if (size * count > 256 || rig_random(rig) % 8) return;
  for (size_t i = 0; i < size * count; i++) ((uint8_t *)data)[i] = (uint8_t)rig_random(rig);
}

static void enter_scope(StateVisitor *visitor, const char *name, unsigned index) {
  (void)visitor, (void)name, (void)index;
}
static void leave_scope(StateVisitor *visitor) { (void)visitor; }

static void frames_end_after_loading_nonsense(void **state) {
  (void)state;
  for (unsigned round = 0; round < 2 * ROUNDS; round++) {
    Rig *rig = create_busy_rig(round);
    run_frames(rig, 1);
    Scrambler scrambler = {{scramble_field, enter_scope, leave_scope, .loading = true}, rig};
    machine_visit(rig->machine, &scrambler.visitor);
    machine_run_frame(rig->machine);
    run_frames(rig, 1);
    rig_destroy(rig);
  }
}

static void frames_of_random_code_end(void **state) {
  Rig *rig = *state;
  for (unsigned round = 0; round < ROUNDS; round++) {
    for (uint32_t offset = 0; offset < 0x4000; offset += 4) rig_store(rig, ROM_BASE + offset, rig_random(rig), 4);
    machine_reset(rig->machine);
    for (unsigned i = 0; i < REG_SP; i++) rig->r[i] = rig_random(rig) & 0x0F0003FF;
    rig_enter(rig, PROGRAM | round % 2);
    run_frames(rig, 2);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(pauses_change_nothing),
      cmocka_unit_test(loaded_state_goes_on_as_the_original),
      cmocka_unit_test(frames_end_after_loading_nonsense),
      RIG_TEST(frames_of_random_code_end),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
