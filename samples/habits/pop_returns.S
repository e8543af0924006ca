#include "samples/habits/functions.inc"

/* Recursion, returning through r1 because r0 holds the result. */
FUNCTION fibonacci, thumb
  push {r4, r5, lr}
  cmp r0, #2
  blo 1f
  subs r4, r0, #2
  subs r0, #1
  bl fibonacci
  movs r5, r0
  movs r0, r4
  bl fibonacci
  adds r0, r0, r5
1:
  pop {r4, r5}
  pop {r1}
  bx r1
END fibonacci

/* A variadic function: its arguments lie above the return address, and are dropped between the pop and the jump. */
FUNCTION sum_of_four, thumb
  push {r0-r3}
  push {lr}
  add r1, sp, #4
  ldmia r1!, {r0, r2, r3}
  ldr r1, [r1]
  adds r0, r0, r1
  adds r0, r0, r2
  adds r0, r0, r3
  pop {r3}
  add sp, #16
  bx r3
END sum_of_four

/* Adds the halfword that follows its call, and returns past it. */
FUNCTION add_inline_argument, thumb
  push {lr}
  pop {r2}
  subs r1, r2, #1
  ldrh r1, [r1]
  adds r0, r0, r1
  adds r2, #2
  bx r2
END add_inline_argument

FUNCTION add_57100, thumb
  push {lr}
  bl add_inline_argument
  .hword 57000
  bl add_inline_argument
  .hword 100
  pop {r1}
  bx r1
END add_57100
