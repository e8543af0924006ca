/* A program that is loaded into EWRAM; its EWRAM sections follow the image. */
image_base = 0x02000000;
image_limit = 0x02040000;
INCLUDE sections.ld
