/* Where code and data are placed, and moving them. Without a mark, code is Thumb in the image and variables are in
 * IWRAM. */
#pragma once

#include <stddef.h>

#define ARM_CODE __attribute__((target("arm")))
#define NOINLINE __attribute__((noinline))
#define WORD_ALIGNED __attribute__((aligned(4)))

#define IWRAM_CODE __attribute__((section(".iwram"), noinline))
#define EWRAM_CODE __attribute__((section(".ewram"), noinline))
#define EWRAM_DATA __attribute__((section(".ewram.data")))
#define EWRAM_BSS __attribute__((section(".ewram_bss")))

/* Overlays 0 to 3 share one place in IWRAM. Code in one may be called only while it is loaded. */
#define OVERLAY_CODE(number) __attribute__((section(".overlay" #number), noinline))
void overlay_load(unsigned number);

/* These move whole words when both addresses and the size allow it, so they also suit video memory. */
void *memcpy(void *restrict destination, const void *restrict source, size_t size);
void *memmove(void *destination, const void *source, size_t size);
void *memset(void *destination, int value, size_t size);
int memcmp(const void *first, const void *second, size_t size);
