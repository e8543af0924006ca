#include "samples/habits/functions.inc"

/* Thumb has no call to a register, so every indirect call in a game goes through one of these. */
  .irp register, r1, r3, r4, r8, ip
FUNCTION call_via_\register, thumb
  bx \register
END call_via_\register
  .endr

/* Applies the function in r1 to r0 five times, through a different veneer each time. */
FUNCTION apply_five_times, thumb
  push {r4, r5, lr}
  mov r5, r8
  movs r4, r1
  bl call_via_r1
  movs r3, r4
  bl call_via_r3
  bl call_via_r4
  mov r8, r4
  bl call_via_r8
  mov ip, r4
  bl call_via_ip
  mov r8, r5
  pop {r4, r5}
  pop {r1}
  bx r1
END apply_five_times

/* The linker's way from Thumb to ARM, and from there back to Thumb. */
FUNCTION rotate_then_increment, thumb
  bx pc
  nop
  .arm
  b 1f
1:
  mov r0, r0, ror #8
  ldr ip, =increment
  bx ip
  .pool
END rotate_then_increment
