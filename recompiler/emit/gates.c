#include "recompiler/emit/gates.h"

#include "recompiler/emit/nest.h"

typedef VECTOR(Value) Values;

/* A block, as control is to enter it. On the way there, a value travels in each gate's phi of the same type and rank.
 */
typedef struct {
  uint32_t number; /* if gates lead to it, or it has one; otherwise 0 */
  Values old, phis;
  Places beyond;      /* for a head: the other blocks that its gate leads to */
  Block gate, detour; /* NULL without those */
  Value bound_for;
} Door;

typedef struct {
  Ir ir;
  Nest nest;
  Door *doors;
} Gates;

/* How many values of the same type come before one. */
static size_t rank_of(const Values *values, size_t index) {
  size_t rank = 0;
  for (size_t i = 0; i < index; i++) rank += LLVMTypeOf(values->items[i]) == LLVMTypeOf(values->items[index]);
  return rank;
}

/* The one of `among` that has the type and rank of one of `values`, or NULL. */
static Value counterpart(const Values *values, size_t index, const Values *among) {
  size_t rank = rank_of(values, index);
  for (size_t i = 0; i < among->count; i++)
    if (LLVMTypeOf(among->items[i]) == LLVMTypeOf(values->items[index]) && rank-- == 0) return among->items[i];
  return NULL;
}

/* Lists a block with each gate on the way to it, as far out as any edge to it comes from. */
static void plan_ways_to(Gates *g, uint32_t to) {
  const NestNode *nodes = g->nest.nodes;
  uint32_t outermost = to;
  for (size_t i = 0; i < nodes[to].from.count; i++) {
    uint32_t entered = nest_entered(&g->nest, nodes[to].from.items[i], to);
    if (entered != NO_LOOP && entered < outermost) outermost = entered;
  }
  for (uint32_t head = nodes[to].head; head >= outermost; head = nodes[head].outer) {
    if (head == to) continue;
    VECTOR_PUSH(&g->doors[head].beyond, to);
    g->doors[to].number = g->doors[head].number = 1;
  }
}

static void add_phis(const Ir *ir, Door *door, const Values *like) {
  for (size_t i = 0; i < like->count; i++)
    if (!counterpart(like, i, &door->phis))
      VECTOR_PUSH(&door->phis, LLVMBuildPhi(ir->builder, LLVMTypeOf(like->items[i]), ""));
}

/* The C API cannot take an edge from a phi, so the phis are made anew. */
static void open_door(Gates *g, uint32_t place) {
  const Ir *ir = &g->ir;
  Door *door = &g->doors[place];
  Block block = g->nest.nodes[place].block;
  if (door->beyond.count) {
    door->gate = LLVMInsertBasicBlockInContext(ir->context, block, "gate");
    door->detour = LLVMInsertBasicBlockInContext(ir->context, block, "detour");
    ir_move_to(ir, door->gate);
    door->bound_for = LLVMBuildPhi(ir->builder, ir->i32, "bound_for");
  } else {
    LLVMPositionBuilderBefore(ir->builder, LLVMGetFirstInstruction(block));
  }
  add_phis(ir, door, &door->old);
  for (size_t i = 0; i < door->beyond.count; i++) add_phis(ir, door, &g->doors[door->beyond.items[i]].old);
  if (door->gate)
    ir_branch(ir, ir_compare_to(ir, LLVMIntEQ, door->bound_for, door->number), block, door->detour, IR_LIKELY, 1);
}

/* Gives a door's phis an edge, and returns the block that it must go to. */
static Block lead_to(const Gates *g, uint32_t place, Block from, const Values *values, Value bound_for) {
  const Door *door = &g->doors[place];
  for (size_t i = 0; i < door->phis.count; i++) {
    Value value = counterpart(&door->phis, i, values);
    if (!value) value = LLVMGetUndef(LLVMTypeOf(door->phis.items[i]));
    LLVMAddIncoming(door->phis.items[i], &value, &from, 1);
  }
  if (!door->gate) return g->nest.nodes[place].block;
  LLVMAddIncoming(door->bound_for, &bound_for, &from, 1);
  return door->gate;
}

static void build_detour(const Gates *g, uint32_t head) {
  const Door *door = &g->doors[head];
  Value choice = NULL;
  ir_move_to(&g->ir, door->detour);
  for (size_t i = 0; i < door->beyond.count; i++) {
    uint32_t to = door->beyond.items[i], inner = nest_entered(&g->nest, head, to);
    Block next = lead_to(g, inner == NO_LOOP ? to : inner, door->detour, &door->phis, door->bound_for);
    if (choice)
      LLVMAddCase(choice, ir_u32(&g->ir, g->doors[to].number), next);
    else
      choice = LLVMBuildSwitch(g->ir.builder, door->bound_for, next, (unsigned)door->beyond.count - 1);
  }
}

static Values values_from(const Door *door, Block from) {
  Values values = {0};
  for (size_t i = 0; i < door->old.count; i++) {
    unsigned edge = 0;
    while (LLVMGetIncomingBlock(door->old.items[i], edge) != from) edge++;
    VECTOR_PUSH(&values, LLVMGetIncomingValue(door->old.items[i], edge));
  }
  return values;
}

static void redirect(const Gates *g, uint32_t from, unsigned edge) {
  const Ir *ir = &g->ir;
  const NestNode *node = &g->nest.nodes[from];
  uint32_t to = node->to.items[edge];
  if (!g->doors[to].number) return;
  uint32_t entered = nest_entered(&g->nest, from, to);
  Values values = values_from(&g->doors[to], node->block);
  Value number = ir_u32(ir, g->doors[to].number);
  Block next;
  if (entered == NO_LOOP || entered == to) {
    next = lead_to(g, to, node->block, &values, number);
  } else { /* two edges from one block to one gate could not carry different values */
    next = LLVMInsertBasicBlockInContext(ir->context, g->doors[entered].gate, "to_gate");
    ir_move_to(ir, next);
    ir_jump(ir, lead_to(g, entered, next, &values, number));
  }
  LLVMSetSuccessor(LLVMGetBasicBlockTerminator(node->block), edge, next);
  free(values.items);
}

static void close_door(Door *door) {
  for (size_t i = 0; i < door->old.count; i++) {
    LLVMReplaceAllUsesWith(door->old.items[i], door->phis.items[i]);
    LLVMInstructionEraseFromParent(door->old.items[i]);
  }
  free(door->old.items);
  free(door->phis.items);
  free(door->beyond.items);
}

static void add_to_function(LLVMModuleRef module, Value function) {
  Gates g = {.ir = ir_open(module), .nest = nest_find(function)};
  const uint32_t count = g.nest.count;
  g.doors = alloc_zeroed(count, sizeof *g.doors);
  for (uint32_t i = 1; i < count; i++) plan_ways_to(&g, i);
  for (uint32_t i = 1, numbered = 0; i < count; i++) {
    if (!g.doors[i].number) continue;
    g.doors[i].number = ++numbered;
    for (Value at = LLVMGetFirstInstruction(g.nest.nodes[i].block); LLVMIsAPHINode(at); at = LLVMGetNextInstruction(at))
      VECTOR_PUSH(&g.doors[i].old, at);
  }
  for (uint32_t i = 1; i < count; i++)
    if (g.doors[i].number) open_door(&g, i);
  for (uint32_t i = 0; i < count; i++) {
    if (g.doors[i].gate) build_detour(&g, i);
    for (unsigned edge = 0; edge < g.nest.nodes[i].to.count; edge++) redirect(&g, i, edge);
  }
  for (uint32_t i = 0; i < count; i++) close_door(&g.doors[i]);
  free(g.doors);
  nest_free(&g.nest);
  ir_close(&g.ir);
}

void gates_add(LLVMModuleRef module) {
  for (Value function = LLVMGetFirstFunction(module); function; function = LLVMGetNextFunction(function))
    if (LLVMCountBasicBlocks(function)) add_to_function(module, function);
}
