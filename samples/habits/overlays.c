/* Routines that take turns at one address in IWRAM. Two of them differ in a single instruction. */
#include "samples/habits/rounds.h"

enum { STEPS = 200 };

extern char overlay_start[];
extern const char overlay_image0[], overlay_image1[], overlay_image2[], overlay_image3[];

#define INLINED static inline __attribute__((always_inline))

INLINED uint32_t churn(uint32_t value, unsigned shift) {
  for (unsigned i = 0; i < STEPS; i++) value += (value >> shift) ^ i;
  return value;
}

OVERLAY_CODE(0) static uint32_t churn_by_3(uint32_t value) { return churn(value, 3); }
OVERLAY_CODE(1) static uint32_t churn_by_5(uint32_t value) { return churn(value, 5); }
ARM_CODE OVERLAY_CODE(2) static uint32_t churn_by_7(uint32_t value) {
  for (unsigned i = 0; i < STEPS; i++) value += (value >> 7) ^ i;
  return value;
}

static const struct {
  const char *image, *end;
  uint32_t (*entry)(uint32_t value);
  unsigned shift;
} overlays[] = {
    {overlay_image0, overlay_image1, churn_by_3, 3},
    {overlay_image1, overlay_image2, churn_by_5, 5},
    {overlay_image2, overlay_image3, churn_by_7, 7},
};

static void copy_by_cpu(const char *image, unsigned size) { memcpy(overlay_start, image, size); }
static void copy_by_dma(const char *image, unsigned size) { dma_start(3, image, overlay_start, size / 2); }
static void copy_by_bios(const char *image, unsigned size) { bios_cpu_set(image, overlay_start, size / 2); }

static void round(uint32_t number) {
  static void (*const copiers[])(const char *image, unsigned size) = {copy_by_cpu, copy_by_dma, copy_by_bios};
  for (unsigned i = 0; i < 8; i++, number = scramble(number)) {
    unsigned which = (number >> 24) % COUNT_OF(overlays), how = (number >> 16) % COUNT_OF(copiers);
    copiers[how](overlays[which].image, overlays[which].end - overlays[which].image);
    check(CODE_OF(overlays[which].entry) == overlay_start);
    check(overlays[which].entry(number) == churn(number, overlays[which].shift));
  }
}

int main(void) { play_rounds(round); }
