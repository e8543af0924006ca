/* The image holds code and constants, then the first contents of IWRAM, the overlays and EWRAM. */
ENTRY(header)

SECTIONS {
  .text image_base : { KEEP(*(.header)) *(.text .text.*) . = ALIGN(4); }
  .rodata : { *(.rodata .rodata.*) . = ALIGN(4); }
  iwram_image = ALIGN(4);

  /* The first 32 bytes are the verdict and the report of check.h. */
  .iwram 0x03000020 : AT(iwram_image) { iwram_start = .; *(.iwram .iwram.*) . = ALIGN(4); }
  .data : AT(iwram_image + ADDR(.data) - iwram_start) { *(.data .data.*) . = ALIGN(4); iwram_end = .; }
  overlay_image0 = iwram_image + iwram_end - iwram_start;
  .bss (NOLOAD) : AT(ADDR(.bss)) { bss_start = .; *(.bss .bss.* COMMON) . = ALIGN(4); bss_end = .; }

  overlay_start = bss_end;
  OVERLAY overlay_start : AT(overlay_image0) {
    .overlay0 { *(.overlay0 .overlay0.*) }
    .overlay1 { *(.overlay1 .overlay1.*) }
    .overlay2 { *(.overlay2 .overlay2.*) }
    .overlay3 { *(.overlay3 .overlay3.*) }
  }
  overlay_image1 = LOADADDR(.overlay1);
  overlay_image2 = LOADADDR(.overlay2);
  overlay_image3 = LOADADDR(.overlay3);
  ewram_image = ALIGN(overlay_image3 + SIZEOF(.overlay3), 4);
  overlay_end = overlay_start + MAX(MAX(SIZEOF(.overlay0), SIZEOF(.overlay1)), MAX(SIZEOF(.overlay2), SIZEOF(.overlay3)));

  ewram_start = image_base == 0x02000000 ? ewram_image : 0x02000000;
  .ewram ewram_start : AT(ewram_image) { *(.ewram .ewram.*) . = ALIGN(4); }
  ewram_end = ewram_start + SIZEOF(.ewram);
  .ewram_bss ewram_end (NOLOAD) : AT(ewram_end) { *(.ewram_bss) . = ALIGN(4); }
  ewram_bss_end = ewram_end + SIZEOF(.ewram_bss);

  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab .comment) }
}

irq_stack = 0x03007FA0;
main_stack = 0x03007D00;

ASSERT(overlay_end <= main_stack - 0x800, "IWRAM is full: less than 2 KiB is left for the stack")
ASSERT(ewram_bss_end <= 0x02040000, "EWRAM is full")
ASSERT(ewram_image + SIZEOF(.ewram) <= image_limit, "the image is too large")
