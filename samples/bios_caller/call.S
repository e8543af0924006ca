/* The parts that need their own stack or exact registers. */
  .syntax unified
  .text
  .arm
  .global main, timed_call, bios_calls
  .type main, %function
main:
  ldr sp, =0x03007F00
  ldr r0, =serve
  bx r0
  .size main, . - main

/* timed_call(registers, code): calls ARM code with r0 to r3 from an array and back into it, and returns its cycles. */
  .type timed_call, %function
timed_call:
  push {r4-r7, lr}
  mov r4, r0
  mov r5, r1
  ldr r6, =0x04000108 /* timer 2, which timer 3 counts */
  mov r7, #0x840000
  str r7, [r6, #4]
  mov r7, #0x800000
  ldmia r4, {r0-r3}
  str r7, [r6]
  mov lr, pc
  bx r5
  strh r7, [r6, #2]
  stmia r4, {r0-r3}
  ldrh r0, [r6]
  ldrh r1, [r6, #4]
  strh r7, [r6, #6]
  orr r0, r0, r1, lsl #16
  pop {r4-r7, lr}
  bx lr
  .ltorg
  .size timed_call, . - timed_call

/* Two instructions for each call number. */
  .type bios_calls, %function
bios_calls:
  .set number, 0
  .rept 0x100
  svc number << 16
  bx lr
  .set number, number + 1
  .endr
  .size bios_calls, . - bios_calls
