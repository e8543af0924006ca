/* The blocks of an LLVM function, and how its loops nest. A loop is the blocks that lie on cycles through its head,
 * which is the first of them in the function. Control may enter it anywhere. */
#pragma once

#include "recompiler/lift/ir.h"
#include "runtime/support/alloc.h"

/* Blocks are known by their place in the function. The first is in no loop, and so stands for none. */
enum { NO_LOOP = 0 };

typedef VECTOR(uint32_t) Places;

typedef struct {
  Block block;
  Places to, from; /* an item for each edge; `to` is in the terminator's order */
  uint32_t head;   /* of the innermost loop that it is in */
  uint32_t outer;  /* for a head: that of the next loop out */
} NestNode;

typedef struct {
  NestNode *nodes;
  uint32_t count;
} Nest;

Nest nest_find(Value function);
void nest_free(Nest *nest);

/* The head of the outermost loop that holds `to` and not `from`, or NO_LOOP. */
uint32_t nest_entered(const Nest *nest, uint32_t from, uint32_t to);
