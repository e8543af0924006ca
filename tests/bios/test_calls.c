/* BIOS calls against GBATEK. */
#include "tests/bios/pack.h"

enum { IO_DISPCNT = IO_BASE, IO_SOUNDBIAS = IO_BASE + 0x88, IO_RCNT = IO_BASE + 0x134, IO_WAITCNT = IO_BASE + 0x204 };

static void expect_results(Rig *rig, Request request, uint32_t r0, uint32_t r1, uint32_t r3) {
  request.r2 = 0x1234;
  const uint32_t expected[] = {r0, r1, request.r2, r3};
  Mailbox mailbox = rig_call(rig, request);
  assert_memory_equal(mailbox.registers, expected, sizeof expected);
}

static void div_gives_quotient_remainder_and_magnitude(void **state) {
  expect_results(*state, REQUEST(SWI_DIV, -1234u, .r1 = 10), -123u, -4u, 123);
  expect_results(*state, REQUEST(SWI_DIV_ARM, 10, .r1 = -1234u), -123u, -4u, 123);
  expect_results(*state, REQUEST(SWI_DIV, 0x80000000, .r1 = -1u), 0x80000000, 0, 0x80000000);
  expect_results(*state, REQUEST(SWI_DIV, -1u, .r1 = 0), -1u, -1u, 1);
  uint32_t cycles = rig_call(*state, REQUEST(SWI_DIV, 1000, .r1 = 7)).cycles;
  assert_int_equal(rig_call(*state, REQUEST(SWI_DIV_ARM, 7, .r1 = 1000)).cycles, cycles + 3);
}

static void sqrt_rounds_down(void **state) {
  static const uint32_t cases[][2] = {{0, 0}, {1, 1}, {2, 1}, {3, 1}, {99, 9}, {2u << 30, 46340}, {UINT32_MAX, 65535}};
  for (size_t i = 0; i < COUNT_OF(cases); i++)
    assert_int_equal(rig_call(*state, REQUEST(SWI_SQRT, cases[i][0])).registers[0], cases[i][1]);
}

static void checksum_is_the_consoles(void **state) {
  assert_int_equal(rig_call(*state, REQUEST(SWI_CHECKSUM, 0)).registers[0], 0xBAAE187F);
}

static void bg_affine_set_turns_about_the_centre(void **state) {
  const int16_t source[2][10] = {{0, 1, 0, 2, 10, 20, 0x100, 0x200, 0x4000}, {0, 1, 0, 2, 10, 20, 0x100, 0x200, 0xFF}};
  const struct {
    int16_t matrix[4];
    int32_t x, y;
  } expected[] = {{{0, -0x100, 0x200, 0}, 0x10000 + 20 * 0x100, 0x20000 - 10 * 0x200},
                  {{0x100, 0, 0, 0x200}, 0x10000 - 10 * 0x100, 0x20000 - 20 * 0x200}};
  rig_put(*state, SOURCE, source, sizeof source);
  rig_call(*state, REQUEST(SWI_BG_AFFINE_SET, SOURCE, .r1 = TARGET, .r2 = 2));
  rig_expect(*state, TARGET, expected, sizeof expected);
}

static void every_format_unpacks(void **state) {
  for (uint32_t i = 0; i < FORMAT_COUNT; i++) {
    uint8_t plain[PLAIN_SIZE];
    make_plain(100 + i, plain);
    rig_call(*state, put_packed(*state, &formats[i], plain));
    rig_expect(*state, formats[i].target, plain, sizeof plain);
    assert_int_equal(rig_word(*state, formats[i].target + PLAIN_SIZE), 0);
  }
}

static void lz77_to_vram_cannot_repeat_a_byte_it_has_not_stored(void **state) {
  const uint8_t packed[] = {0x10, 4, 0, 0, 0x40, 0xAB, 0x00, 0x00};
  rig_put(*state, SOURCE, packed, sizeof packed);
  rig_put(*state, VIDEO_RAM, (uint8_t[]){1, 2, 3, 4}, 4);
  rig_call(*state, REQUEST(SWI_LZ77_WRAM, SOURCE, .r1 = TARGET));
  rig_call(*state, REQUEST(SWI_LZ77_VRAM, SOURCE, .r1 = VIDEO_RAM));
  assert_int_equal(rig_word(*state, TARGET), 0xABABABAB);
  assert_int_equal(rig_word(*state, VIDEO_RAM), 0x030101AB);
}

static void byte_stores_to_vram_fill_their_halfword(void **state) {
  rig_put(*state, SOURCE, (uint8_t[]){0x30, 4, 0, 0, 3, 1, 2, 3, 4, 0}, 10);
  rig_call(*state, REQUEST(SWI_RUN_LENGTH_WRAM, SOURCE, .r1 = VIDEO_RAM));
  assert_int_equal(rig_word(*state, VIDEO_RAM), 0x04040202);
}

static void the_bios_will_not_copy_itself(void **state) {
  for (uint32_t call = SWI_CPU_SET; call <= SWI_CPU_FAST_SET; call++) {
    rig_call(*state, REQUEST(call, 0, .r1 = TARGET, .r2 = 8));
    assert_int_equal(rig_word(*state, TARGET), 0);
  }
}

static void fast_set_rounds_up_and_wraps_round_a_mirror(void **state) {
  const uint32_t palette = REGION_PALETTE << 24;
  rig_put(*state, SOURCE, &(uint32_t){0x12345678}, 4);
  rig_call(*state, REQUEST(SWI_CPU_FAST_SET, SOURCE, .r1 = palette + PALETTE_SIZE - 72, .r2 = SET_FILL | 33));
  assert_int_equal(rig_word(*state, palette + 84), 0x12345678);
  assert_int_equal(rig_word(*state, palette + 88), 0);
}

static uint32_t cycles_of_100_more(Rig *rig, uint32_t source, uint32_t target) {
  return rig_call(rig, REQUEST(SWI_CPU_SET, source, .r1 = target, .r2 = 110)).cycles -
         rig_call(rig, REQUEST(SWI_CPU_SET, source, .r1 = target, .r2 = 10)).cycles;
}

static void cpu_set_pays_the_wait_states_of_both_ends(void **state) {
  assert_int_equal(cycles_of_100_more(*state, FAST_RAM, FAST_RAM + 0x400), 100 * 11);
  assert_int_equal(cycles_of_100_more(*state, FAST_RAM, TARGET), 100 * 13);
  assert_int_equal(cycles_of_100_more(*state, ROM_BASE, TARGET), 100 * 17);
  rig_put(*state, IO_WAITCNT, &(uint16_t){0x14}, 2);
  assert_int_equal(cycles_of_100_more(*state, ROM_BASE, TARGET), 100 * 16);
}

static void register_ram_reset_clears_what_it_is_told_to(void **state) {
  const uint32_t places[] = {EWRAM_BASE + EWRAM_SIZE - 4, IWRAM_BASE + 0x7DFC, 0x050003FC, 0x06017FFC, 0x070003FC};
  for (uint32_t flag = 0; flag < COUNT_OF(places); flag++) {
    for (size_t i = 0; i < COUNT_OF(places); i++) rig_put(*state, places[i], &(uint32_t){7}, 4);
    rig_call(*state, REQUEST(SWI_REGISTER_RAM_RESET, 1u << flag));
    for (size_t i = 0; i < COUNT_OF(places); i++) assert_int_equal(rig_word(*state, places[i]), i == flag ? 0 : 7);
  }
  rig_put(*state, IO_RCNT, &(uint16_t){0}, 2);
  rig_put(*state, IO_WAITCNT, &(uint16_t){0x14}, 2);
  rig_put(*state, IO_DISPCNT, &(uint16_t){0x403}, 2);
  rig_call(*state, REQUEST(SWI_REGISTER_RAM_RESET, 0xE0));
  assert_int_equal(rig_word(*state, IO_RCNT) & 0xC000, 0x8000);
  assert_int_equal(rig_word(*state, IO_WAITCNT), 0);
  assert_int_equal(rig_word(*state, IO_DISPCNT), 0x80);
}

static void soft_reset_starts_ram_when_the_flag_says_so(void **state) {
  Rig *rig = *state;
  const Registers *cpu = &rig->machine->gba.cpu;
  rig_put(rig, EWRAM_BASE, &(uint32_t){0xEAFFFFFE}, 4); /* b . */
  rig_put(rig, 0x03007FFA, &(uint16_t){1}, 2);
  rig_ask(rig, REQUEST(SWI_SOFT_RESET, 1, .r1 = 2));
  sample_run(rig->machine, 2);
  const uint32_t expected[15] = {[REG_SP] = 0x03007F00, [REG_LR] = EWRAM_BASE};
  assert_memory_equal(cpu->r, expected, sizeof expected);
  assert_int_equal(cpu->control, MODE_SYSTEM);
  assert_int_equal(cpu->banked[BANK_IRQ][REG_SP - 8], 0x03007FA0);
  assert_int_equal(cpu->banked[BANK_SUPERVISOR][REG_SP - 8], 0x03007FE0);
  assert_int_equal(rig_word(rig, 0), 0xE129F000);
  rig_expect(rig, 0x03007E00, (uint8_t[0x200]){0}, 0x200);
}

static void hard_reset_starts_the_cartridge_after_two_seconds(void **state) {
  Rig *rig = *state;
  rig_put(rig, SOURCE, &(uint32_t){7}, 4);
  rig_ask(rig, REQUEST(SWI_HARD_RESET, 0));
  sample_run(rig->machine, 110);
  assert_int_equal(rig_word(rig, MAILBOX_ADDRESS + offsetof(Mailbox, state)), MAILBOX_ASKED);
  sample_run(rig->machine, 20);
  assert_int_equal(rig_word(rig, SOURCE), 0);
  assert_int_equal(rig_call(rig, REQUEST(SWI_SQRT, 49)).registers[0], 7);
}

static void intr_wait_returns_at_once_only_for_a_kept_old_flag(void **state) {
  Rig *rig = *state;
  const uint32_t flags = 0x03007FF8;
  rig->noisy = true;
  rig_put(rig, flags, &(uint16_t){1 << IRQ_HBLANK | 1 << IRQ_KEYPAD}, 2);
  assert_int_equal(rig_call(rig, REQUEST(SWI_INTR_WAIT, 0, .r1 = 1 << IRQ_KEYPAD)).registers[0], 1 << IRQ_KEYPAD);
  assert_int_equal(rig->read(rig, flags) & 1 << IRQ_KEYPAD, 0);

  rig_put(rig, flags, &(uint16_t){1 << IRQ_KEYPAD}, 2);
  rig_ask(rig, REQUEST(SWI_INTR_WAIT, 1, .r1 = 1 << IRQ_KEYPAD));
  sample_run(rig->machine, 3);
  assert_int_equal(rig_word(rig, MAILBOX_ADDRESS + offsetof(Mailbox, state)), MAILBOX_ASKED);
  rig_put(rig, flags, &(uint16_t){1 << IRQ_KEYPAD}, 2);
  rig_finish(rig);
}

static void sound_bias_slides_and_keeps_the_resolution(void **state) {
  rig_put(*state, IO_SOUNDBIAS, &(uint16_t){0x4200}, 2);
  assert_true(rig_call(*state, REQUEST(SWI_SOUND_BIAS, 0)).cycles > 0x100 * 8);
  assert_int_equal(rig_word(*state, IO_SOUNDBIAS), 0x4000);
  rig_call(*state, REQUEST(SWI_SOUND_BIAS, 5));
  assert_int_equal(rig_word(*state, IO_SOUNDBIAS), 0x4200);
}

static void multiboot_fails_with_nothing_plugged_in(void **state) {
  const uint32_t parameters[] = {[7] = 2 << 16, [8] = ROM_BASE + 0xC0, [9] = ROM_BASE + 0x1C0};
  rig_put(*state, SOURCE, parameters, sizeof parameters);
  for (uint32_t mode = 0; mode < 3; mode++)
    assert_int_equal(rig_call(*state, REQUEST(SWI_MULTIBOOT, SOURCE, .r1 = mode)).registers[0], 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      RIG_TEST(div_gives_quotient_remainder_and_magnitude),
      RIG_TEST(sqrt_rounds_down),
      RIG_TEST(checksum_is_the_consoles),
      RIG_TEST(bg_affine_set_turns_about_the_centre),
      RIG_TEST(every_format_unpacks),
      RIG_TEST(lz77_to_vram_cannot_repeat_a_byte_it_has_not_stored),
      RIG_TEST(byte_stores_to_vram_fill_their_halfword),
      RIG_TEST(the_bios_will_not_copy_itself),
      RIG_TEST(fast_set_rounds_up_and_wraps_round_a_mirror),
      RIG_TEST(cpu_set_pays_the_wait_states_of_both_ends),
      RIG_TEST(register_ram_reset_clears_what_it_is_told_to),
      RIG_TEST(soft_reset_starts_ram_when_the_flag_says_so),
      RIG_TEST(hard_reset_starts_the_cartridge_after_two_seconds),
      RIG_TEST(intr_wait_returns_at_once_only_for_a_kept_old_flag),
      RIG_TEST(sound_bias_slides_and_keeps_the_resolution),
      RIG_TEST(multiboot_fails_with_nothing_plugged_in),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
