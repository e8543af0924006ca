#include "samples/habits/functions.inc"

  .section .iwram, "awx", %progbits

/* mix_voice(int16_t *mix, unsigned count, const Voice *voice). To save registers, the voice's volume and pitch become
 * immediates of the inner loop, and one of two instructions is copied in for its polarity. */
FUNCTION mix_voice, arm
  push {r4, r5}
  ldrb r3, [r2, #4]
  strb r3, volume
  ldrb r3, [r2, #5]
  strb r3, pitch
  ldrb r3, [r2, #6]
  adr r4, polarities
  ldr r3, [r4, r3, lsl #2]
  str r3, polarity
  ldr r2, [r2]
  mov r3, #0
1:
  mov r4, r3, lsr #6
  ldrsb r4, [r2, r4]
volume:
  mov r5, #0
  mul ip, r4, r5
  ldrsh r4, [r0]
polarity:
  nop
  strh r4, [r0], #2
pitch:
  add r3, r3, #0
  subs r1, r1, #1
  bne 1b
  /* A counter that is written on every call lies right beside the code. */
  ldr r3, voices_mixed
  add r3, r3, #1
  str r3, voices_mixed
  pop {r4, r5}
  bx lr
polarities:
  add r4, r4, ip, asr #4
  sub r4, r4, ip, asr #4
  .global voices_mixed
voices_mixed:
  .word 0
END mix_voice
