#include "samples/habits/functions.inc"

/* Each takes a case in r0 and a value in r1. */

/* A table of even addresses, in the middle of the function. Case 1 falls into case 2, and case 3 is the default. */
FUNCTION switch_by_mov, thumb
  cmp r0, #5
  bhi 9f
  lsls r0, r0, #2
  ldr r2, 1f
  adds r0, r0, r2
  ldr r0, [r0]
  mov pc, r0
  .balign 4
1:
  .word 2f
2:
  .word 10f, 11f, 12f, 9f, 14f, 15f
10:
  adds r1, #17
  b 8f
11:
  lsls r1, r1, #3
12:
  mvns r1, r1
  b 8f
14:
  lsrs r1, r1, #7
  b 8f
15:
  muls r1, r1
  b 8f
9:
  movs r1, #0
8:
  movs r0, r1
  bx lr
END switch_by_mov

/* Adds 3 to the value (case & 7) times, by jumping into the middle of an unrolled loop. */
FUNCTION thumb_unrolled, thumb
  movs r2, #7
  bics r2, r0
  lsls r2, r2, #1
  movs r0, r1
  add pc, r2
  nop
  .rept 7
  adds r0, #3
  .endr
  bx lr
END thumb_unrolled

/* A table of branches, and for case 2 and up a table of addresses. */
FUNCTION arm_switch, arm
  cmp r0, #1
  addls pc, pc, r0, lsl #2
  b 2f
  b 10f
  b 11f
2:
  sub r0, r0, #2
  cmp r0, #1
  ldrls pc, [pc, r0, lsl #2]
  b 9f
  .word 12f, 13f
10:
  add r0, r1, #17
  bx lr
11:
  mvn r0, r1, lsl #3
  bx lr
12:
  mvn r0, r1
  bx lr
13:
  mov r0, r1, lsr #1
  bx lr
9:
  mov r0, #0
  bx lr
END arm_switch
