/* void call_sequence(uint32_t registers[14], Sequence *sequence): runs it with r0 to r12 and the flags from the array,
 * and puts them back there. */
  .syntax unified
  .text
  .arm
  .global call_sequence
  .type call_sequence, %function
call_sequence:
  push {r0, r4-r11, lr}
  push {r1}
  ldr r1, [r0, #52]
  msr cpsr_f, r1
  ldm r0, {r0-r12}
  pop {lr}
  push {r0}
  mov r0, lr
  adr lr, 1f
  bx r0
1:
  pop {lr}
  ldr lr, [sp]
  stm lr, {r0-r12}
  mrs r0, cpsr
  str r0, [lr, #52]
  pop {r0, r4-r11, lr}
  bx lr
