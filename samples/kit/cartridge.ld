/* A program that runs from the cartridge. */
image_base = 0x08000000;
image_limit = 0x0A000000;
INCLUDE sections.ld
