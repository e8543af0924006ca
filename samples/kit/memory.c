#include "samples/kit/memory.h"

#include <stdbool.h>
#include <stdint.h>

typedef uint32_t __attribute__((may_alias)) Word;

static bool is_aligned(const void *first, const void *second, size_t size) {
  return ((uintptr_t)first | (uintptr_t)second | size) % sizeof(Word) == 0;
}

void *memmove(void *destination, const void *source, size_t size) {
  bool backwards = (uintptr_t)destination - (uintptr_t)source < size;
  bool words = is_aligned(destination, source, size);
  size_t count = words ? size / sizeof(Word) : size;
  for (size_t done = 0; done < count; done++) {
    size_t i = backwards ? count - 1 - done : done;
    if (words) {
      ((Word *)destination)[i] = ((const Word *)source)[i];
    } else {
      ((uint8_t *)destination)[i] = ((const uint8_t *)source)[i];
    }
  }
  return destination;
}

void *memcpy(void *restrict destination, const void *restrict source, size_t size) {
  return memmove(destination, source, size);
}

void *memset(void *destination, int value, size_t size) {
  if (is_aligned(destination, NULL, size)) {
    for (size_t i = 0; i < size / sizeof(Word); i++) ((Word *)destination)[i] = (uint8_t)value * 0x01010101u;
  } else {
    for (size_t i = 0; i < size; i++) ((uint8_t *)destination)[i] = (uint8_t)value;
  }
  return destination;
}

int memcmp(const void *first, const void *second, size_t size) {
  for (size_t i = 0; i < size; i++) {
    int difference = ((const uint8_t *)first)[i] - ((const uint8_t *)second)[i];
    if (difference) return difference;
  }
  return 0;
}

/* Defined by sections.ld. */
extern uint8_t overlay_start[];
extern const uint8_t overlay_image0[], overlay_image1[], overlay_image2[], overlay_image3[], ewram_image[];

void overlay_load(unsigned number) {
  static const uint8_t *const images[] = {overlay_image0, overlay_image1, overlay_image2, overlay_image3, ewram_image};
  memcpy(overlay_start, images[number], (uintptr_t)images[number + 1] - (uintptr_t)images[number]);
}
