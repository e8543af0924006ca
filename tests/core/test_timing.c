/* Wait states and the prefetch buffer, against GBATEK's "System Control" and "GamePak Prefetch". */
#include "tests/core/rig.h"

enum { FAST_ROM = 0x0014, PREFETCH = 0x4000 }; /* a first access of 4 cycles, and a second of 2 */
enum { CODE = ROM_BASE + 0x101 };
enum { LOAD = 0x6808, MULTIPLY = 0x4350 }; /* ldr r0, [r1]; mul r0, r2 */

static Cycles time_read(Rig *rig, uint32_t address, unsigned width, bool sequential) {
  Cycles start = gba_now(rig->gba);
  bus_read(rig->gba, address, width, sequential);
  return gba_now(rig->gba) - start;
}

/* The code is followed by instructions that do nothing. */
static void start_in_rom(Rig *rig, uint16_t waitcnt, uint32_t code, uint16_t opcode, unsigned count) {
  rig_write(rig, IO_WAITCNT, waitcnt);
  for (unsigned i = 0; i < 64; i++) rig_store(rig, code - 1 + 2 * i, i < count ? opcode : THUMB_NOP, 2);
  rig_enter(rig, code);
}

static void accesses_last_as_waitcnt_and_the_bus_width_say(void **state) {
  static const struct {
    uint16_t waitcnt;
    uint32_t address;
    uint8_t halfword, word, sequential_word;
  } cases[] = {
      {0, IWRAM_BASE, 1, 1, 1},        {0, EWRAM_BASE, 3, 6, 6}, {0, IO_BASE, 1, 1, 1},
      {0, PALETTE, 1, 2, 2},           {0, VRAM, 1, 2, 2},       {0, OAM, 1, 1, 1},
      {0, UNMAPPED, 1, 1, 1},          {0, 0x08000000, 5, 8, 6}, {0, 0x0B000000, 5, 10, 10},
      {0, 0x0C000000, 5, 14, 18},      {0, SRAM, 5, 5, 5},       {0x4317, 0x08000000, 4, 6, 4},
      {0x4317, 0x0D000000, 9, 18, 18}, {0x4317, SRAM, 9, 9, 9},  {0x00C0, 0x0A000000, 3, 5, 4},
  };
  Rig *rig = *state;
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    rig_write(rig, IO_WAITCNT, cases[i].waitcnt);
    assert_int_equal(time_read(rig, cases[i].address + 4, 2, false), cases[i].halfword);
    assert_int_equal(time_read(rig, cases[i].address + 4, 4, false), cases[i].word);
    assert_int_equal(time_read(rig, cases[i].address + 8, 4, true), cases[i].sequential_word);
  }
}

static void memory_control_sets_the_wait_of_ewram(void **state) {
  Rig *rig = *state;
  rig_store(rig, IO_BASE + IO_MEMORY_CONTROL, 0x0E000020, 4);
  assert_int_equal(time_read(rig, EWRAM_BASE, 4, false), 4);
}

static void block_of_rom_never_starts_sequentially(void **state) {
  Rig *rig = *state;
  assert_int_equal(time_read(rig, ROM_BASE + ROM_BLOCK, 4, true), 8);
  start_in_rom(rig, FAST_ROM | PREFETCH, ROM_BASE + ROM_BLOCK - 5, THUMB_NOP, 0);
  assert_int_equal(rig_step(rig, 1), 2);
  assert_int_equal(rig_step(rig, 1), 4);
}

static void without_prefetch_an_internal_cycle_breaks_the_sequence(void **state) {
  Rig *rig = *state;
  start_in_rom(rig, FAST_ROM, CODE, MULTIPLY, 1);
  assert_int_equal(rig_step(rig, 1), 2 + 1);
  assert_int_equal(rig_step(rig, 1), 4);
  assert_int_equal(rig_step(rig, 1), 2);
}

static void prefetcher_reads_ahead_while_the_cartridge_is_free(void **state) {
  Rig *rig = *state;
  rig->r[1] = EWRAM_BASE;
  start_in_rom(rig, FAST_ROM | PREFETCH, CODE, LOAD, 1);
  assert_int_equal(rig_step(rig, 1), 2 + 6 + 1);
  assert_int_equal(rig_step(rig, 7), 7); /* each uses up one cycle of the lead of seven */
  assert_int_equal(rig_step(rig, 1), 2);
}

static void full_buffer_is_drained_before_the_prefetcher_starts_again(void **state) {
  Rig *rig = *state;
  rig->r[1] = IWRAM_BASE;
  start_in_rom(rig, FAST_ROM | PREFETCH, CODE, THUMB_NOP, 0);
  bus_idle_for(rig->gba, 40);
  assert_int_equal(rig_step(rig, PREFETCH_HALFWORDS), PREFETCH_HALFWORDS);
  assert_int_equal(rig_step(rig, 1), 4);
}

static void data_from_rom_empties_the_buffer_and_may_wait_a_cycle(void **state) {
  Rig *rig = *state;
  for (unsigned lead = 4; lead <= 5; lead++) {
    start_in_rom(rig, FAST_ROM | PREFETCH, CODE, THUMB_NOP, 0);
    bus_idle_for(rig->gba, lead);
    assert_int_equal(time_read(rig, ROM_BASE, 2, false), 4 + lead % 2);
    assert_int_equal(rig_step(rig, 1), 4);
  }
}

static void branch_to_the_next_prefetched_address_keeps_the_buffer(void **state) {
  enum { SKIP_TWO = 0xE001, SKIP_THREE = 0xE002 };
  Rig *rig = *state;
  start_in_rom(rig, FAST_ROM | PREFETCH, CODE, SKIP_TWO, 1);
  bus_idle_for(rig->gba, 7);
  assert_int_equal(rig_step(rig, 1), 3);
  start_in_rom(rig, FAST_ROM | PREFETCH, CODE, SKIP_THREE, 1);
  bus_idle_for(rig->gba, 7);
  assert_int_equal(rig_step(rig, 1), 1 + 4 + 2);
}

/* A loaded state may hold any byte. */
static void every_state_gives_a_fetch_some_time(void **state) {
  Rig *rig = *state;
  for (unsigned round = 0; round < 200; round++) {
    WaitStates waits;
    timing_wait_states(&waits, timing_wait_mode((uint16_t)rig_random(rig), rig_random(rig)), 0);
    uint32_t code = rig_random(rig) >> 3 & ~2u;
    for (unsigned timing = 0; timing < TIMING_STATES; timing++) {
      assert_in_range(timing_fetch(&waits, (TimingState)timing, code).cycles, 1, 32);
      assert_in_range(timing_data(&waits, (TimingState)timing, code, rig_random(rig) >> 3, 4, false).cycles, 1, 32);
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      RIG_TEST(accesses_last_as_waitcnt_and_the_bus_width_say),
      RIG_TEST(memory_control_sets_the_wait_of_ewram),
      RIG_TEST(block_of_rom_never_starts_sequentially),
      RIG_TEST(without_prefetch_an_internal_cycle_breaks_the_sequence),
      RIG_TEST(prefetcher_reads_ahead_while_the_cartridge_is_free),
      RIG_TEST(full_buffer_is_drained_before_the_prefetcher_starts_again),
      RIG_TEST(data_from_rom_empties_the_buffer_and_may_wait_a_cycle),
      RIG_TEST(branch_to_the_next_prefetched_address_keeps_the_buffer),
      RIG_TEST(every_state_gives_a_fetch_some_time),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
