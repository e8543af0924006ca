/* Sets up the stacks and RAM, and calls main. */
  .syntax unified
  .text
  .arm
  .equ MODE_IRQ, 0x12
  .equ MODE_SYSTEM, 0x1F

  .global start
  .type start, %function
start:
  msr cpsr_c, #MODE_IRQ
  ldr sp, =irq_stack
  msr cpsr_c, #MODE_SYSTEM
  ldr sp, =main_stack
  adr r4, sections
  adr r5, sections_end
1:
  ldmia r4!, {r0-r2}
  bl fill_section
  cmp r4, r5
  bne 1b
  ldr r0, =main
  mov lr, pc
  bx r0
2:
  b 2b
  .size start, . - start

/* Fills r0 up to r1 from r2, or with zeros if r2 is 0. */
  .type fill_section, %function
fill_section:
  mov r3, #0
1:
  cmp r0, r1
  bxhs lr
  cmp r2, #0
  ldrne r3, [r2], #4
  str r3, [r0], #4
  b 1b
  .size fill_section, . - fill_section

sections:
  .word 0x03000000, iwram_start, 0
  .word iwram_start, iwram_end, iwram_image
  .word bss_start, bss_end, 0
  .word ewram_start, ewram_end, ewram_image
  .word ewram_end, ewram_bss_end, 0
sections_end:
