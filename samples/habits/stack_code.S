#include "samples/habits/functions.inc"

/* Both take a buffer in r0, save memory in r1 and a size in r2, and work wherever they are copied. */

FUNCTION read_save, thumb
1:
  subs r2, #1
  ldrb r3, [r1, r2]
  strb r3, [r0, r2]
  bne 1b
  movs r0, #0
  bx lr
END read_save

/* Returns how many bytes differ. */
FUNCTION verify_save, thumb
  push {r4, r5}
  movs r5, #0
1:
  subs r2, #1
  ldrb r3, [r1, r2]
  ldrb r4, [r0, r2]
  cmp r3, r4
  beq 2f
  adds r5, #1
2:
  cmp r2, #0
  bne 1b
  movs r0, r5
  pop {r4, r5}
  bx lr
END verify_save
