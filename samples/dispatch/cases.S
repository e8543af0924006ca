#include "samples/habits/functions.inc"

/* Takes r0 branches by bl, none of which returns. */
FUNCTION call_without_end, arm
  mov r1, lr
1:
  subs r0, r0, #1
  bxeq r1
  bl 1b
  bx r1
END call_without_end

/* Writes r0 to WAITCNT in the middle of a block transfer, between IE and IME, and goes on in a straight line. */
FUNCTION set_wait_states, arm
  mov r2, r0
  mov r0, #0x04000000
  add r0, r0, #0x200
  ldrh r1, [r0]
  mov r3, #1
  stm r0, {r1, r2, r3}
  nop
  nop
  bx lr
END set_wait_states

FUNCTION read_constant, arm
  ldr r0, constant
  bx lr
  .global constant
constant:
  .word 1234
END read_constant

  .section .iwram, "ax"
  .arm

/* Stores the instruction in r0 over the next one but one, which the CPU has fetched: the old one runs once more. */
  .global patch_fetched
  .type patch_fetched, %function
patch_fetched:
  str r0, 1f
  nop
1:
  mov r0, #0
  bx lr

/* Stores it one instruction further on: the new one runs. */
  .global patch_unfetched
  .type patch_unfetched, %function
patch_unfetched:
  str r0, 1f
  nop
  nop
1:
  mov r0, #0
  bx lr

/* Calls the function in r1 with r0 and the address of the instruction after the call. */
  .global patch_from_callee
  .type patch_from_callee, %function
patch_from_callee:
  push {r4, lr}
  mov r2, r1
  adr r1, 1f
  mov lr, pc
  bx r2
1:
  mov r0, #0
  pop {r4, lr}
  bx lr
