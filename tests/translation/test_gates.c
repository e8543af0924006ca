/* Seeded random tangles of loops compute the same with gates as without, and then have one way into each loop. */
#include "recompiler/emit/gates.h"
#include "recompiler/emit/nest.h"
#include "tests/support/random.h"

#include <llvm-c/Analysis.h>
#include <llvm-c/ExecutionEngine.h>
#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

enum { TANGLES = 150, MOST_KNOTS = 14, MOST_WAYS = 4, STEPS = 60 };

/* Each knot has a count of steps left and a sum, and some have more values, of either width. */
typedef struct {
  Join join;
  unsigned values;
} Knot;

static Block lead(const Ir *ir, Knot *knot, Value steps, Value sum) {
  Value values[] = {steps, sum, ir_resize(ir, ir_op_by(ir, LLVMLShr, sum, 9), ir->i32), ir_not(ir, sum),
                    ir_op_by(ir, LLVMMul, steps, 5)};
  if (knot->values % 2) values[2] = ir_op_by(ir, LLVMXor, sum, 77);
  return ir_join_all(ir, &knot->join, values, knot->values);
}

/* Edges from one block to one knot must carry the same values, and so these are made only once. */
static void branch_to(const Ir *ir, Knot *knots, const unsigned *ways, unsigned count, Value steps, Value sum) {
  Block blocks[MOST_KNOTS] = {0};
  for (unsigned i = 0; i < count; i++) {
    unsigned same = 0;
    while (ways[same] != ways[i]) same++;
    Join *join = &knots[ways[i]].join;
    Value values[JOIN_VALUES];
    for (unsigned k = 0; same < i && k < knots[ways[i]].values; k++)
      values[k] = LLVMGetIncomingValue(join->values[k], LLVMCountIncoming(join->values[k]) - 1);
    blocks[i] = same < i ? ir_join_all(ir, join, values, knots[ways[i]].values) : lead(ir, &knots[ways[i]], steps, sum);
  }
  Value choice = ir_op_by(ir, LLVMURem, ir_op_by(ir, LLVMLShr, sum, 32), count);
  Value end = LLVMBuildSwitch(ir->builder, choice, blocks[0], count);
  for (unsigned i = 1; i < count; i++) LLVMAddCase(end, ir_u64(ir, i), blocks[i]);
}

static void tie(const Ir *ir, Knot *knots, unsigned count, unsigned index, uint64_t *seed) {
  const Value *values = knots[index].join.values;
  ir_move_to(ir, knots[index].join.block);
  Value sum = ir_u64(ir, index);
  for (unsigned i = 0; i < knots[index].values; i++)
    sum = ir_op_by(ir, LLVMMul, ir_op(ir, LLVMAdd, sum, ir_resize(ir, values[i], ir->i64)), 0x9E3779B97F4A7C15u);
  Block out = ir_block(ir, "out");
  ir_expect(ir, ir_compare_to(ir, LLVMIntNE, values[0], 0), out);
  unsigned ways[MOST_WAYS], way_count = 1 + random_below(seed, MOST_WAYS);
  for (unsigned i = 0; i < way_count; i++) /* mostly to a neighbour, so that loops nest and follow each other */
    ways[i] = (random_below(seed, 6) ? index + count - 1 + random_below(seed, 4) : random_word(seed)) % count;
  branch_to(ir, knots, ways, way_count, ir_op_by(ir, LLVMSub, values[0], 1), sum);
  ir_move_to(ir, out);
  LLVMBuildRet(ir->builder, sum);
}

/* As a region is, it can be entered at any knot. */
static LLVMModuleRef make_tangle(LLVMContextRef context, uint64_t seed) {
  Ir ir = ir_open(LLVMModuleCreateWithNameInContext("tangle", context));
  ir.function = LLVMAddFunction(ir.module, "tangle", LLVMFunctionType(ir.i64, &ir.i64, 1, false));
  ir_move_to(&ir, ir_block(&ir, "start"));
  Knot knots[MOST_KNOTS] = {0};
  unsigned count = 2 + random_below(&seed, MOST_KNOTS - 1), entries[MOST_KNOTS];
  for (unsigned i = 0; i < count; i++) knots[entries[i] = i].values = 2 + random_below(&seed, 4);
  branch_to(&ir, knots, entries, count, ir_u32(&ir, STEPS), LLVMGetParam(ir.function, 0));
  for (unsigned i = 0; i < count; i++) tie(&ir, knots, count, i, &seed);
  ir_close(&ir);
  return ir.module;
}

/* Disposes of the module. */
static void run(LLVMModuleRef module, uint64_t results[MOST_KNOTS]) {
  assert_false(LLVMVerifyModule(module, LLVMPrintMessageAction, NULL));
  LLVMExecutionEngineRef engine;
  char *message = NULL;
  assert_false(LLVMCreateInterpreterForModule(&engine, module, &message));
  for (uint64_t entry = 0; entry < MOST_KNOTS; entry++) {
    Type type = LLVMInt64TypeInContext(LLVMGetModuleContext(module));
    LLVMGenericValueRef argument = LLVMCreateGenericValueOfInt(type, entry << 32, false);
    LLVMGenericValueRef result = LLVMRunFunction(engine, LLVMGetFirstFunction(module), 1, &argument);
    results[entry] = LLVMGenericValueToInt(result, false);
    LLVMDisposeGenericValue(argument);
    LLVMDisposeGenericValue(result);
  }
  LLVMDisposeExecutionEngine(engine);
}

/* Hecht and Ullman's test: merging each block that has one other before it into that one leaves a single block. */
static bool is_reducible(LLVMModuleRef module) {
  Nest nest = nest_find(LLVMGetFirstFunction(module));
  uint32_t *owner = alloc_zeroed(nest.count, sizeof *owner), left = nest.count;
  for (uint32_t i = 0; i < nest.count; i++) owner[i] = i;
  for (uint32_t before = 0; left != before;) {
    before = left;
    for (uint32_t block = 1; block < nest.count; block++) {
      uint32_t only = block;
      bool several = false;
      for (size_t i = 0; owner[block] == block && i < nest.nodes[block].from.count; i++) {
        uint32_t from = owner[nest.nodes[block].from.items[i]];
        several |= from != block && only != block && from != only;
        if (from != block) only = from;
      }
      if (several || only == block) continue;
      for (uint32_t i = 0; i < nest.count; i++) owner[i] = owner[i] == block ? only : owner[i];
      left--;
    }
  }
  free(owner);
  nest_free(&nest);
  return left == 1;
}

static void gates_change_no_result_and_leave_one_way_into_each_loop(void **state) {
  (void)state;
  LLVMLinkInInterpreter();
  LLVMContextRef context = LLVMContextCreate();
  unsigned tangled = 0;
  for (uint64_t seed = 1; seed <= TANGLES; seed++) {
    LLVMModuleRef plain = make_tangle(context, seed), gated = make_tangle(context, seed);
    gates_add(gated);
    tangled += !is_reducible(plain);
    assert_true(is_reducible(gated));
    uint64_t expected[MOST_KNOTS], results[MOST_KNOTS];
    run(plain, expected);
    run(gated, results);
    assert_memory_equal(results, expected, sizeof results);
  }
  assert_true(tangled > TANGLES / 2);
  LLVMContextDispose(context);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(gates_change_no_result_and_leave_one_way_into_each_loop)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
