#include "samples/habits/functions.inc"

/* Takes r1 steps of the 3n + 1 sequence from r0, or fewer if it reaches 1. Each `bl` but one is a jump: it never comes
 * back, and what follows it is not always code. */
FUNCTION hailstone, thumb
  push {r4, lr}
  movs r4, r1
next_step:
  cmp r0, #1
  bne 1f
  bl done
1:
  lsrs r1, r0, #1
  bcc 2f
  bl odd
  .balign 4
  .word 0xFFFFFFFF, 0xE7FEDEFE
2:
  movs r0, r1
  bl count_step

  .space 4096

odd:
  bl triple
  adds r0, #1
count_step:
  subs r4, #1
  beq done
  bl next_step
done:
  pop {r4}
  pop {r1}
  bx r1
END hailstone

FUNCTION triple, thumb
  lsls r1, r0, #1
  adds r0, r0, r1
  bx lr
END triple
