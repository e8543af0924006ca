/* The arithmetic that the compiler leaves to routines on this processor. */
  .syntax unified
  .text
  .arm

  .macro function name
  .global \name
  .type \name, %function
\name:
  .endm

/* r0 / r1 in r0, and the remainder in r1. Dividing by 0 gives 0. */
  function __aeabi_uidiv
  function __aeabi_uidivmod
  movs r2, r1
  mov r1, r0
  mov r0, #0
  bxeq lr
  mov r3, #1
1:
  cmp r2, r1, lsr #1
  lslls r2, r2, #1
  lslls r3, r3, #1
  bls 1b
2:
  cmp r1, r2
  subhs r1, r1, r2
  orrhs r0, r0, r3
  lsr r2, r2, #1
  lsrs r3, r3, #1
  bne 2b
  bx lr

  function __aeabi_idiv
  function __aeabi_idivmod
  push {r0, r1, lr}
  cmp r0, #0
  rsblt r0, r0, #0
  cmp r1, #0
  rsblt r1, r1, #0
  bl __aeabi_uidivmod
  pop {r2, r3, lr}
  teq r2, r3
  rsbmi r0, r0, #0
  cmp r2, #0
  rsblt r1, r1, #0
  bx lr

/* The 64-bit routines take r1:r0, and r3:r2 or a count in r2. */
  function __aeabi_lmul
  mul r3, r0, r3
  mla r3, r1, r2, r3
  umull r12, r1, r0, r2
  mov r0, r12
  add r1, r1, r3
  bx lr

  function __aeabi_llsl
  subs r3, r2, #32
  rsb r12, r2, #32
  lslmi r1, r1, r2
  orrmi r1, r1, r0, lsr r12
  lslpl r1, r0, r3
  lsl r0, r0, r2
  bx lr

  .macro shift_right name, shift
  function \name
  subs r3, r2, #32
  rsb r12, r2, #32
  lsrmi r0, r0, r2
  orrmi r0, r0, r1, lsl r12
  movpl r0, r1, \shift r3
  mov r1, r1, \shift r2
  bx lr
  .endm

  shift_right __aeabi_llsr, lsr
  shift_right __aeabi_lasr, asr
