#include "samples/habits/functions.inc"

/* Both work wherever they are copied. */

/* The sum of the numbers from 1 to r0. */
FUNCTION triangle, thumb
  movs r1, r0
  movs r0, #0
1:
  adds r0, r0, r1
  subs r1, #1
  bhi 1b
  bx lr
END triangle

/* r0 times itself, plus a constant from its own literal pool. */
FUNCTION square_and_offset, arm
  ldr r1, 1f
  mla r2, r0, r0, r1
  mov r0, r2
  bx lr
1:
  .word 0x12345678
END square_and_offset
