@ Functions whose shape matters to a hook, and which a compiler would not keep.
  .syntax unified
  .text
  .thumb

@ Its loop leads back to its first instruction. Returns 0.
  .global count_down
  .type count_down, %function
count_down:
  subs r0, #1
  bne count_down
  bx lr
  .size count_down, . - count_down

@ Returns plus_ten(2 * r0), by a tail call.
  .global doubled_plus_ten
  .type doubled_plus_ten, %function
doubled_plus_ten:
  lsls r0, #1
  b plus_ten
  .size doubled_plus_ten, . - doubled_plus_ten

  .global plus_ten
  .type plus_ten, %function
plus_ten:
  adds r0, #10
  bx lr
  .size plus_ten, . - plus_ten
