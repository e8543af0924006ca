/* The timers, which derive their counts from the clock, against ones that really tick. */
#include "tests/core/rig.h"

enum { DIVIDE_BY_64 = 1, CASCADE = 0x04, WITH_IRQ = 0x40, ENABLE = 0x80 };
enum { START_DELAY = 2 }; /* until a started timer reads as its reload value */

static void set_timer(Rig *rig, unsigned index, uint16_t reload, uint16_t control) {
  rig_store(rig, IO_BASE + IO_TIMERS + 4 * index, (uint32_t)control << 16 | reload, 4);
}

static uint16_t count_of(Rig *rig, unsigned index) { return rig_read(rig, IO_TIMERS + 4 * index); }

static void started_timer_shows_its_old_count_and_then_its_reload(void **state) {
  Rig *rig = *state;
  set_timer(rig, 1, 0x1000, ENABLE);
  static const uint16_t counts[] = {0, 0x1000, 0x1001, 0x1002};
  for (size_t i = 0; i < COUNT_OF(counts); i++) {
    rig_wait(rig, 1);
    assert_int_equal(count_of(rig, 1), counts[i]);
  }
}

static void stopped_timer_counts_once_more(void **state) {
  Rig *rig = *state;
  set_timer(rig, 0, 0, ENABLE);
  rig_wait(rig, START_DELAY + 7);
  set_timer(rig, 0, 0, 0);
  rig_wait(rig, 100);
  assert_int_equal(count_of(rig, 0), 8);
}

static void reload_written_just_before_an_overflow_misses_it(void **state) {
  Rig *rig = *state;
  for (Cycles early = 1; early <= 2; early++) {
    set_timer(rig, 0, 0xFFF8, ENABLE);
    rig_wait(rig, START_DELAY + 8 - early);
    rig_write(rig, IO_TIMERS, 0xDEAD);
    rig_wait(rig, early);
    assert_int_equal(count_of(rig, 0), early == 1 ? 0xFFF8 : 0xDEAD);
    set_timer(rig, 0, 0, 0);
    rig_wait(rig, 1);
  }
}

static void prescaler_keeps_its_phase_when_a_timer_starts(void **state) {
  Rig *rig = *state;
  set_timer(rig, 0, 0, ENABLE | DIVIDE_BY_64);
  rig_wait(rig, 1000 + 29);
  set_timer(rig, 1, 0, ENABLE | DIVIDE_BY_64);
  rig_wait(rig, START_DELAY);
  uint16_t ahead = count_of(rig, 0) - count_of(rig, 1);
  for (unsigned cycle = 0; cycle < 200; cycle++) {
    rig_wait(rig, 1);
    assert_int_equal(count_of(rig, 0) - count_of(rig, 1), ahead);
  }
}

static void starting_at_the_highest_count_overflows(void **state) {
  Rig *rig = *state;
  set_timer(rig, 2, 0xFFFF, ENABLE);
  rig_wait(rig, 10);
  set_timer(rig, 2, 0, 0);
  rig_wait(rig, 10);
  set_timer(rig, 2, 0, ENABLE | WITH_IRQ);
  rig_wait(rig, 10);
  assert_int_equal(rig_read(rig, IO_IF), 1 << (IRQ_TIMER0 + 2));
}

static void timer_whose_flag_is_set_costs_no_events(void **state) {
  Rig *rig = *state;
  set_timer(rig, 0, 0xFF00, ENABLE | WITH_IRQ);
  rig_wait(rig, 1000);
  assert_true(rig->gba->scheduler.due[EVENT_TIMER] == NEVER);
  rig_write(rig, IO_IF, 1 << IRQ_TIMER0);
  assert_int_equal(rig->gba->scheduler.due[EVENT_TIMER], START_DELAY + 4 * 0x100);
}

static void longest_cascade_has_no_overflow_in_sight(void **state) {
  Rig *rig = *state;
  for (unsigned i = 0; i < TIMER_COUNT; i++) set_timer(rig, i, 0, ENABLE | WITH_IRQ | (i ? CASCADE : 3));
  rig_wait(rig, START_DELAY);
  assert_int_equal(timer_overflows(rig->gba, 1).period, (Cycles)1 << 42);
  assert_true(timer_overflows(rig->gba, 3).first == NEVER);
}

typedef struct {
  uint16_t count, reload, control;
} TickingTimer;

/* One cycle. Returns the flags of IF that it raises. */
static uint16_t tick(TickingTimer *timers, bool divider_ticks) {
  uint16_t raised = 0;
  bool carry = false;
  for (unsigned i = 0; i < TIMER_COUNT; i++) {
    TickingTimer *timer = &timers[i];
    bool counts = i && timer->control & CASCADE ? carry : divider_ticks || !(timer->control & DIVIDE_BY_64);
    carry = timer->control & ENABLE && counts && ++timer->count == 0;
    if (carry) timer->count = timer->reload;
    if (carry && timer->control & WITH_IRQ) raised |= 1u << (IRQ_TIMER0 + i);
  }
  return raised;
}

static void start_at_random(Rig *rig, TickingTimer *timers) {
  for (unsigned i = 0; i < TIMER_COUNT; i++) set_timer(rig, i, 0, 0);
  rig_wait(rig, 1);
  for (unsigned i = 0; i < TIMER_COUNT; i++) {
    uint16_t reload = (uint16_t)(0xFFFF - rig_random(rig) % 9);
    uint16_t control = (rig_random(rig) & (DIVIDE_BY_64 | CASCADE | WITH_IRQ)) | (rig_random(rig) % 8 ? ENABLE : 0);
    timers[i] = (TickingTimer){control & ENABLE ? reload : count_of(rig, i), reload, control};
    set_timer(rig, i, reload, control);
  }
  rig_wait(rig, START_DELAY);
}

static void counts_and_flags_match_timers_that_tick(void **state) {
  Rig *rig = *state;
  set_timer(rig, 0, 0, ENABLE | DIVIDE_BY_64);
  rig_wait(rig, START_DELAY);
  Cycles phase = bus_stable_until(rig->gba, IO_BASE + IO_TIMERS, 2) % 64;
  for (unsigned round = 0; round < 200; round++) {
    TickingTimer timers[TIMER_COUNT];
    start_at_random(rig, timers);
    for (unsigned wait = 0; wait < 20; wait++) {
      rig_write(rig, IO_IF, 0xFFFF);
      uint16_t flags = 0;
      Cycles time = gba_now(rig->gba);
      rig_wait(rig, rig_random(rig) % 300);
      while (time < gba_now(rig->gba)) flags |= tick(timers, ++time % 64 == phase);
      for (unsigned i = 0; i < TIMER_COUNT; i++) assert_int_equal(count_of(rig, i), timers[i].count);
      assert_int_equal(rig->gba->irq.flags, flags);
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      RIG_TEST(started_timer_shows_its_old_count_and_then_its_reload),
      RIG_TEST(stopped_timer_counts_once_more),
      RIG_TEST(reload_written_just_before_an_overflow_misses_it),
      RIG_TEST(prescaler_keeps_its_phase_when_a_timer_starts),
      RIG_TEST(starting_at_the_highest_count_overflows),
      RIG_TEST(timer_whose_flag_is_set_costs_no_events),
      RIG_TEST(longest_cascade_has_no_overflow_in_sight),
      RIG_TEST(counts_and_flags_match_timers_that_tick),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
