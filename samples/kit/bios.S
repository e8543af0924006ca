/* BIOS calls as Thumb functions: the arguments are already in the registers that the BIOS wants. */
  .syntax unified
  .text
  .thumb

  .macro bios_call name, number, result=r0
  .global \name
  .type \name, %function
\name:
  svc \number
  .ifnc \result, r0
  movs r0, \result
  .endif
  bx lr
  .size \name, . - \name
  .endm

  bios_call bios_soft_reset, 0x00
  bios_call bios_register_ram_reset, 0x01
  bios_call bios_halt, 0x02
  bios_call bios_stop, 0x03
  bios_call bios_intr_wait, 0x04
  bios_call bios_vblank_intr_wait, 0x05
  bios_call bios_div, 0x06
  bios_call bios_mod, 0x06, r1
  bios_call bios_sqrt, 0x08
  bios_call bios_arc_tan, 0x09
  bios_call bios_arc_tan2, 0x0A
  bios_call bios_cpu_set, 0x0B
  bios_call bios_cpu_fast_set, 0x0C
  bios_call bios_bg_affine_set, 0x0E
  bios_call bios_obj_affine_set, 0x0F
  bios_call bios_bit_unpack, 0x10
  bios_call bios_lz77_to_wram, 0x11
  bios_call bios_lz77_to_vram, 0x12
  bios_call bios_huffman, 0x13
  bios_call bios_run_length_to_wram, 0x14
  bios_call bios_run_length_to_vram, 0x15
  bios_call bios_sound_bias, 0x19
  bios_call bios_multiboot, 0x25
