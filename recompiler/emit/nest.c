#include "recompiler/emit/nest.h"

typedef struct {
  Block block;
  uint32_t place;
} Placed;

static int by_block(const void *left, const void *right) {
  return ORDER((uintptr_t)((const Placed *)left)->block, (uintptr_t)((const Placed *)right)->block);
}

static Nest read_edges(Value function) {
  Nest nest = {.count = LLVMCountBasicBlocks(function)};
  nest.nodes = alloc_zeroed(nest.count, sizeof *nest.nodes);
  Placed *sorted = alloc_zeroed(nest.count, sizeof *sorted);
  Block block = LLVMGetFirstBasicBlock(function);
  for (uint32_t i = 0; i < nest.count; i++, block = LLVMGetNextBasicBlock(block)) {
    nest.nodes[i].block = block;
    sorted[i] = (Placed){block, i};
  }
  sort_items(sorted, nest.count, sizeof *sorted, by_block);
  for (uint32_t from = 0; from < nest.count; from++) {
    Value end = LLVMGetBasicBlockTerminator(nest.nodes[from].block);
    for (unsigned i = 0; i < LLVMGetNumSuccessors(end); i++) {
      Placed key = {.block = LLVMGetSuccessor(end, i)};
      uint32_t to = sorted[lower_bound(&key, sorted, nest.count, sizeof *sorted, by_block)].place;
      VECTOR_PUSH(&nest.nodes[from].to, to);
      VECTOR_PUSH(&nest.nodes[to].from, from);
    }
  }
  free(sorted);
  return nest;
}

/* `leads_to` has, for each block, the last head that it was found to reach by way of no earlier block. */
static void mark_ways_back(const Nest *nest, uint32_t head, uint32_t *leads_to, Places *work) {
  for (VECTOR_PUSH(work, head); work->count;) {
    const Places *from = &nest->nodes[work->items[--work->count]].from;
    for (size_t i = 0; i < from->count; i++) {
      if (from->items[i] < head || leads_to[from->items[i]] == head) continue;
      leads_to[from->items[i]] = head;
      VECTOR_PUSH(work, from->items[i]);
    }
  }
}

static void claim_loop(Nest *nest, uint32_t head, const uint32_t *leads_to, Places *work) {
  nest->nodes[head].outer = nest->nodes[head].head;
  for (VECTOR_PUSH(work, head); work->count;) {
    const Places *to = &nest->nodes[work->items[--work->count]].to;
    for (size_t i = 0; i < to->count; i++) {
      if (leads_to[to->items[i]] != head || nest->nodes[to->items[i]].head == head) continue;
      nest->nodes[to->items[i]].head = head;
      VECTOR_PUSH(work, to->items[i]);
    }
  }
}

Nest nest_find(Value function) {
  Nest nest = read_edges(function);
  uint32_t *leads_to = alloc_zeroed(nest.count, sizeof *leads_to);
  Places work = {0};
  /* An outer loop begins earlier, and so an inner one has the last word. */
  for (uint32_t head = 1; head < nest.count; head++) {
    mark_ways_back(&nest, head, leads_to, &work);
    if (leads_to[head] == head) claim_loop(&nest, head, leads_to, &work);
  }
  free(work.items);
  free(leads_to);
  return nest;
}

void nest_free(Nest *nest) {
  for (uint32_t i = 0; i < nest->count; i++) {
    free(nest->nodes[i].to.items);
    free(nest->nodes[i].from.items);
  }
  free(nest->nodes);
}

uint32_t nest_entered(const Nest *nest, uint32_t from, uint32_t to) {
  uint32_t entered = NO_LOOP, left = nest->nodes[from].head;
  for (uint32_t head = nest->nodes[to].head; head != NO_LOOP; head = nest->nodes[head].outer) {
    while (left > head) left = nest->nodes[left].outer;
    if (left == head) break;
    entered = head;
  }
  return entered;
}
