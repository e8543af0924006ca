/* Thumb code that nothing calls by name: a script's commands, each kind of actor's states, and a queue of tasks. */
#include "samples/habits/rounds.h"

typedef uint32_t Step(uint32_t value);

static inline uint32_t outcome(unsigned step, uint32_t value) { return (value ^ value >> (step + 1)) * (2 * step + 3); }

#define STEP(n)                                                                                                        \
  static uint32_t step##n(uint32_t value) { return outcome(n, value); }
// clang-format off
STEP(0) STEP(1) STEP(2) STEP(3) STEP(4) STEP(5) STEP(6) STEP(7)
STEP(8) STEP(9) STEP(10) STEP(11) STEP(12) STEP(13) STEP(14) STEP(15)

static Step *const commands[] = {step0, step1, step2, step3, step4, step5, step6, step7};
// clang-format on

typedef struct {
  uint16_t first_step, health;
  const char *name;
  Step *const *states;
} ActorKind;

static Step *const bat_states[] = {step8, step9, step10}, *const slime_states[] = {step11, step12, step13};
static const ActorKind kinds[] = {{8, 3, "bat", bat_states}, {11, 10, "slime", slime_states}};

static Step *volatile tasks[] = {step14, step15};

static void round(uint32_t number) {
  for (unsigned i = 0; i < 100; i++, number = scramble(number)) {
    unsigned command = number >> 29, state = (number >> 8 & 0xFF) * COUNT_OF(bat_states) >> 8, task = number >> 20 & 1;
    const ActorKind *volatile kind = &kinds[number >> 24 & 1];
    check(commands[command](number) == outcome(command, number));
    check(kind->states[state](number) == outcome(kind->first_step + state, number));
    check(tasks[task](number) == outcome(14 + task, number));
  }
}

int main(void) { play_rounds(round); }
