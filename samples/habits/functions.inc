/* Opens and closes a function that C can call. */
  .syntax unified
  .text

  .macro FUNCTION name, state
  .balign 4
  .\state
  .global \name
  .type \name, %function
\name:
  .endm

  .macro END name
  .size \name, . - \name
  .global \name\()_end
\name\()_end:
  .endm
