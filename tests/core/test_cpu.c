/* What is peculiar to the ARM7TDMI, against GBATEK's CPU reference. test_unicorn.c covers the ordinary. */
#include "tests/core/rig.h"

enum { CODE = IWRAM_BASE, DATA = IWRAM_BASE + 0x1000 };

static uint32_t word_at(Rig *rig, uint32_t address) { return bus_peek(rig->gba, address, 4); }

static void run_one(Rig *rig, uint32_t opcode) {
  RIG_LOAD(rig, CODE, opcode);
  rig_step(rig, 1);
}

static void unaligned_loads_rotate_or_shrink(void **state) {
  Rig *rig = *state;
  rig_store(rig, DATA, 0x11228344, 4);
  rig->r[1] = DATA + 1;
  run_one(rig, 0xE5910000); /* ldr r0, [r1] */
  assert_int_equal(rig->r[0], 0x44112283);
  run_one(rig, 0xE1D100B0); /* ldrh r0, [r1] */
  assert_int_equal(rig->r[0], 0x44000083);
  run_one(rig, 0xE1D100F0); /* ldrsh r0, [r1] */
  assert_int_equal(rig->r[0], 0xFFFFFF83);
  run_one(rig, 0xE1012090); /* swp r2, r0, [r1] */
  assert_int_equal(rig->r[2], 0x44112283);
  assert_int_equal(word_at(rig, DATA), 0xFFFFFF83);
}

static void pc_reads_further_on_after_the_first_cycle(void **state) {
  Rig *rig = *state;
  rig->r[1] = DATA;
  run_one(rig, 0xE581F000); /* str pc, [r1] */
  assert_int_equal(word_at(rig, DATA), CODE + 12);
  run_one(rig, 0xE1A0021F); /* mov r0, pc, lsl r2 */
  assert_int_equal(rig->r[0], CODE + 12);
}

static void load_into_pc_keeps_the_state(void **state) {
  Rig *rig = *state;
  rig_store(rig, DATA, EWRAM_BASE + 3, 4);
  rig->r[1] = DATA;
  run_one(rig, 0xE591F000); /* ldr pc, [r1] */
  assert_int_equal(rig_pc(rig), EWRAM_BASE);
}

static void store_into_the_pipeline_comes_too_late(void **state) {
  Rig *rig = *state;
  rig->r[1] = CODE + 8;
  rig->r[2] = rig->r[3] = 0xE2800010; /* add r0, r0, #16 */
  RIG_LOAD(rig, CODE, 0xE881000C /* stm r1, {r2, r3} */, ARM_NOP, 0xE2800001 /* add r0, r0, #1 */, ARM_NOP);
  rig_step(rig, 4);
  assert_int_equal(rig->r[0], 1 + 16);
}

static void empty_list_moves_pc_and_sixteen_words_of_base(void **state) {
  Rig *rig = *state;
  rig->r[1] = DATA;
  run_one(rig, 0xE9210000); /* stmdb r1!, {} */
  assert_int_equal(rig->r[1], DATA - 0x40);
  assert_int_equal(word_at(rig, DATA - 0x40), CODE + 12);
  run_one(rig, 0xE8B10000); /* ldmia r1!, {} */
  assert_int_equal(rig->r[1], DATA);
  assert_int_equal(rig_pc(rig), CODE + 12);
}

static void listed_base_is_stored_old_only_when_first(void **state) {
  Rig *rig = *state;
  rig->r[1] = DATA;
  run_one(rig, 0xE8A10006); /* stmia r1!, {r1, r2} */
  assert_int_equal(word_at(rig, DATA), DATA);
  run_one(rig, 0xE8A10003); /* stmia r1!, {r0, r1} */
  assert_int_equal(word_at(rig, DATA + 12), DATA + 16);
}

static void loaded_base_is_not_written_back(void **state) {
  Rig *rig = *state;
  rig_store(rig, DATA, 7, 4);
  rig->r[1] = DATA;
  run_one(rig, 0xE8B10006); /* ldmia r1!, {r1, r2} */
  assert_int_equal(rig->r[1], 7);
  rig->r[1] = DATA;
  run_one(rig, 0xE4911004); /* ldr r1, [r1], #4 */
  assert_int_equal(rig->r[1], 7);
}

static void each_mode_keeps_its_own_registers(void **state) {
  static const uint8_t modes[] = {MODE_SYSTEM, MODE_FIQ, MODE_IRQ, MODE_SUPERVISOR, MODE_ABORT, MODE_UNDEFINED};
  Rig *rig = *state;
  for (size_t i = 0; i < COUNT_OF(modes); i++) {
    cpu_set_cpsr(&rig->gba->cpu, modes[i]);
    rig->r[8] = rig->r[REG_SP] = modes[i];
  }
  for (size_t i = 0; i < COUNT_OF(modes); i++) {
    cpu_set_cpsr(&rig->gba->cpu, modes[i]);
    assert_int_equal(rig->r[REG_SP], modes[i]);
    assert_int_equal(rig->r[8], modes[i] == MODE_FIQ ? MODE_FIQ : MODE_UNDEFINED);
  }
}

static void s_bit_transfers_the_users_registers(void **state) {
  Rig *rig = *state;
  rig->r[8] = 0x88;
  cpu_set_cpsr(&rig->gba->cpu, MODE_FIQ);
  rig->r[1] = DATA;
  RIG_LOAD(rig, CODE, 0xE8C10100 /* stm r1, {r8}^ */, 0xE8D10200 /* ldm r1, {r9}^ */, ARM_NOP);
  rig_step(rig, 3);
  assert_int_equal(rig->r[9], 0);
  cpu_set_cpsr(&rig->gba->cpu, MODE_SYSTEM);
  assert_int_equal(rig->r[9], 0x88);
}

static void both_banks_are_read_just_after_a_user_load(void **state) {
  Rig *rig = *state;
  rig_store(rig, DATA, 0x0F, 4);
  cpu_set_cpsr(&rig->gba->cpu, MODE_FIQ);
  rig->r[1] = DATA;
  rig->r[8] = 0xF0;
  RIG_LOAD(rig, CODE, 0xE8D10100 /* ldm r1, {r8}^ */, 0xE1A02008 /* mov r2, r8 */, 0xE1A03008 /* mov r3, r8 */);
  rig_step(rig, 3);
  assert_int_equal(rig->r[2], 0xFF);
  assert_int_equal(rig->r[3], 0xF0);
}

static void user_mode_may_write_only_the_flags(void **state) {
  Rig *rig = *state;
  cpu_set_cpsr(&rig->gba->cpu, MODE_USER);
  rig->r[0] = 0xFFFFFFFF;
  run_one(rig, 0xE12FF000); /* msr cpsr_fsxc, r0 */
  assert_int_equal(cpu_cpsr(&rig->gba->cpu), 0xF0000000 | MODE_USER);
}

static void traps_enter_their_mode_and_return_after_themselves(void **state) {
  static const struct {
    uint32_t code, opcode, vector, mode;
  } cases[] = {
      {CODE, 0xEF000000, 0x08, MODE_SUPERVISOR},
      {CODE | 1, 0xDF00, 0x08, MODE_SUPERVISOR},
      {CODE, 0xE7F000F0, 0x04, MODE_UNDEFINED},
      {CODE | 1, 0xDE00, 0x04, MODE_UNDEFINED},
  };
  Rig *rig = *state;
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    rig_store(rig, cases[i].vector, 0xE1B0F00E /* movs pc, lr */, 4);
    RIG_LOAD(rig, cases[i].code, cases[i].opcode);
    uint32_t cpsr = cpu_cpsr(&rig->gba->cpu);
    rig_step(rig, 1);
    assert_int_equal(rig_pc(rig), cases[i].vector);
    assert_int_equal(rig->gba->cpu.control, cases[i].mode | PSR_IRQ_DISABLE);
    rig_step(rig, 1);
    assert_int_equal(rig_pc(rig), cases[i].code + instruction_size(cases[i].code));
    assert_int_equal(cpu_cpsr(&rig->gba->cpu), cpsr);
  }
}

static void halves_of_bl_run_on_their_own(void **state) {
  Rig *rig = *state;
  RIG_LOAD(rig, CODE | 1, 0xF001, THUMB_NOP, 0xF802);
  rig_step(rig, 1);
  assert_int_equal(rig->r[REG_LR], CODE + 4 + 0x1000);
  rig_step(rig, 2);
  assert_int_equal(rig_pc(rig), (CODE + 4 + 0x1000 + 4) | 1);
  assert_int_equal(rig->r[REG_LR], (CODE + 6) | 1);
}

static void instructions_take_the_cycles_of_the_data_sheet(void **state) {
  static const struct {
    uint32_t opcode, r2, cycles;
  } cases[] = {
      {ARM_NOP, 0, 1},
      {0x0A000000, 0, 1},          /* beq, not taken */
      {0xEA000000, 0, 3},          /* b */
      {0xE1A00213, 0, 2},          /* mov r0, r3, lsl r2 */
      {0xE5910000, 0, 3},          /* ldr r0, [r1] */
      {0xE5810000, 0, 2},          /* str r0, [r1] */
      {0xE89100F0, 0, 6},          /* ldm r1, {r4-r7} */
      {0xE88100F0, 0, 5},          /* stm r1, {r4-r7} */
      {0xE1010092, 0, 4},          /* swp r0, r2, [r1] */
      {0xE0000293, 0xFF, 2},       /* mul r0, r3, r2 */
      {0xE0000293, 0xFFFF00FF, 3}, /* mul r0, r3, r2 */
      {0xE0204293, 0x01000000, 6}, /* mla r0, r3, r2, r4 */
      {0xE0840293, 0xFFFFFFFF, 6}, /* umull r0, r4, r3, r2 */
      {0xE0E40293, 0xFFFFFFFF, 4}, /* smlal r0, r4, r3, r2 */
  };
  Rig *rig = *state;
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    rig->r[1] = DATA;
    rig->r[2] = cases[i].r2;
    RIG_LOAD(rig, CODE, cases[i].opcode);
    assert_int_equal(rig_step(rig, 1), cases[i].cycles);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      RIG_TEST(unaligned_loads_rotate_or_shrink),
      RIG_TEST(pc_reads_further_on_after_the_first_cycle),
      RIG_TEST(load_into_pc_keeps_the_state),
      RIG_TEST(store_into_the_pipeline_comes_too_late),
      RIG_TEST(empty_list_moves_pc_and_sixteen_words_of_base),
      RIG_TEST(listed_base_is_stored_old_only_when_first),
      RIG_TEST(loaded_base_is_not_written_back),
      RIG_TEST(each_mode_keeps_its_own_registers),
      RIG_TEST(s_bit_transfers_the_users_registers),
      RIG_TEST(both_banks_are_read_just_after_a_user_load),
      RIG_TEST(user_mode_may_write_only_the_flags),
      RIG_TEST(traps_enter_their_mode_and_return_after_themselves),
      RIG_TEST(halves_of_bl_run_on_their_own),
      RIG_TEST(instructions_take_the_cycles_of_the_data_sheet),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
