/* Follows the header, and keeps code away from the registers of the cartridge's port. */
  .section .header, "ax"
  .space 0x20
