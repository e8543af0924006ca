/* The cycle model, run at build time.
 *
 * A Clock is the budget and the bus's timing state at one point of translated code. It holds every state that was
 * possible where code last computed them, and what the model has done to each since. Where all agree, cycles fold to
 * a constant and cost no instruction until they are needed; where they differ, the answer is a small table. */
#pragma once

#include "hw/timing.h"
#include "recompiler/lift/ir.h"

typedef struct {
  TimingState from, state;
  uint16_t cycles;
} ClockPath;

typedef struct {
  Value budget;   /* before the paths' cycles */
  Value from;     /* which path this is; NULL if there is only one */
  unsigned worst; /* the most cycles that can have passed since the budget was last checked, before the paths' */
  unsigned count;
  ClockPath paths[TIMING_STATES];
} Clock;

typedef struct {
  bool has[TIMING_STATES];
} StateSet;

/* Where the model is stepped: `code` is as in timing.h. */
typedef struct {
  WaitStates waits;
  uint32_t code;
} ClockSite;

/* A clock that is `budget` in one of a set of states. `state` says which, and is ignored if there is only one. */
void clock_start(Clock *clock, Value budget, Value state, const StateSet *states, unsigned worst);
void clock_copy(Clock *to, const Clock *from);

void clock_fetch(Clock *clock, const ClockSite *site);
void clock_idle(Clock *clock, const ClockSite *site, unsigned cycles);
/* `count` accesses of `width` bytes from `address` up. */
void clock_access(Clock *clock, const ClockSite *site, uint32_t address, unsigned width, unsigned count);
void clock_branch(Clock *clock, const ClockSite *site, uint32_t target);
/* The two fetches that fill the pipeline at a code address. */
void clock_refill(Clock *clock, const WaitStates *waits, uint32_t target);

/* The most cycles that can have passed since the budget was last checked. */
unsigned clock_worst(const Clock *clock);
/* The fewest of the paths' cycles. */
unsigned clock_least(const Clock *clock);
void clock_add_states(const Clock *clock, StateSet *states);
bool clock_is_flushed(const Clock *clock);

/* Emit code for the budget, less `unpaid` of the paths' cycles, and for the state. */
Value clock_budget(const Ir *ir, const Clock *clock, unsigned unpaid);
Value clock_state(const Ir *ir, const Clock *clock);

/* Pays the paths' cycles, and takes the result to be `worst` cycles into a stretch. */
void clock_settle(const Ir *ir, Clock *clock, unsigned worst);

/* Makes `clock` the one of `choices` that `index` picks. They must be copies of it that were stepped differently. */
void clock_choose(const Ir *ir, Clock *clock, const Clock *choices, unsigned count, Value index);

/* Where ways with different clocks meet. All zeros is a join with no edge yet. */
typedef struct {
  Join join;
  StateSet states;
  unsigned worst;
  unsigned unpaid; /* cycles that are left to pay after the join: the first edge's, which so emits nothing */
} ClockJoin;

/* As ir_join; `value` may be NULL. */
Block clock_join(const Ir *ir, ClockJoin *join, const Clock *clock, Value value);
/* Goes on at the join, and returns its value. */
Value clock_resume(const Ir *ir, const ClockJoin *join, Clock *clock);
