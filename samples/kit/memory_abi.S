/* The names by which the compiler calls the functions of memory.c. */
  .syntax unified
  .text
  .thumb

  .macro names stem
  .irp name, \stem, \stem\()4, \stem\()8
  .global \name
  .type \name, %function
\name:
  .endr
  .endm

  names __aeabi_memcpy
  names __aeabi_memmove
  ldr r3, =memmove
  bx r3

/* These take the size before the value. */
  names __aeabi_memclr
  movs r2, #0
  names __aeabi_memset
  movs r3, r1
  movs r1, r2
  movs r2, r3
  ldr r3, =memset
  bx r3
