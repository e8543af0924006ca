/* The cartridge header. The logo is left blank, so a real console's BIOS will not start the image as it is. */
  .section .header, "ax"
  .arm
  .global header
header:
  b start
  .org 0xA0
  .ascii TITLE
  .org 0xAC
  .ascii GAME_CODE
  .ascii "00"
  .byte 0x96
  .org 0xBD
  .byte COMPLEMENT
  .org 0xC0
#ifdef MULTIBOOT
  b start
  .byte 0, 0 /* the BIOS writes the boot mode and the machine's number here */
  .org 0xE0
  b start
#endif
