ENTRY(_start)
SECTIONS {
  .text 0x08000000 : { KEEP(*(.header)) *(.text*) }
  .rodata : { *(.rodata*) }
  .bss 0x03000000 (NOLOAD) : { *(.bss*) }
  /DISCARD/ : { *(.ARM.exidx*) }
}
