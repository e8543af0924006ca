#include "samples/habits/functions.inc"

/* The first half of `bl` sets LR to the PC plus the high part of an offset. The second jumps to LR plus the low part,
 * and leaves the return address in LR. */
  .macro BL_HIGH offset
  .inst.n 0xF000 | (((\offset) >> 12) & 0x7FF)
  .endm
  .macro BL_LOW offset
  .inst.n 0xF800 | (((\offset) >> 1) & 0x7FF)
  .endm

/* Calls the Thumb function in r1 with r0, twice. */
FUNCTION call_twice, thumb
  push {r4, lr}
  movs r4, r1
  mov lr, r4
  BL_LOW 0
  mov lr, r4
  BL_LOW 0
  pop {r4}
  pop {r1}
  bx r1
END call_twice

/* Doubles r0, adds 1 between the halves of a call, then enters the same routine past its first instruction. */
FUNCTION halves_apart, thumb
  push {lr}
  lsls r0, r0, #1
  BL_HIGH 0
  adds r0, #1
  /* LR points here, and the routine is 12 bytes on. */
  BL_LOW 12
  adr r1, 1f
  mov lr, r1
  BL_LOW 2
  pop {r1}
  bx r1
  .balign 4
1:
  adds r0, #100
  adds r0, #10
  bx lr
END halves_apart
