/* A program whose coverage is known. Comments at the ends of lines say what the tests expect: a line marked "dead"
 * never runs, one marked "door" runs only if A is pressed in the first 30 frames, and "times N" gives a count. */
#include "samples/kit/kit.h"

enum { TABLE_WORDS = 16, FRAMES = 30 };

extern char overlay_start[];
extern const char overlay_image0[], overlay_image1[], overlay_image2[];

static const uint32_t read_by_cpu[TABLE_WORDS] = {1};
static const uint32_t read_by_dma[TABLE_WORDS] = {2};
static const uint32_t read_by_bios[TABLE_WORDS] = {3};
static const uint32_t never_read[TABLE_WORDS] = {4};

static volatile bool impossible;
static unsigned doors_opened;

static uint32_t never_called(unsigned index) { return never_read[index]; } /* dead */

static unsigned collatz_steps(unsigned value) {
  unsigned steps = 0;
  while (value != 1) { /* times 112 */
    if (value & 1) {
      value = 3 * value + 1; /* times 41 */
    } else {
      value /= 2; /* times 70 */
    }
    steps++; /* times 111 */
  }
  return steps;
}

ARM_CODE IWRAM_CODE static int clamp(int value) {
  if (value < 0) {
    value = 0; /* dead */
  } /* dead */
  if (value > 9) {
    value = 9; /* times 2 */
  }
  return value; /* times 12 */
}

/* Two overlays at one address, which begin with the same loop. */
OVERLAY_CODE(0) static unsigned first_overlay(unsigned value) {
  while (value >= 10) {
    value -= 10; /* times 3 */
  }
  return value + 1; /* times 3 */
}

OVERLAY_CODE(1) static unsigned second_overlay(unsigned value) {
  while (value >= 10) {
    value -= 10; /* times 5 */
  }
  value ^= 0x55; /* times 5 */
  if (value == 0) {
    value = 1; /* dead */
  } /* dead */
  return value;
}

static void run_overlays(void) {
  memcpy(overlay_start, overlay_image0, overlay_image1 - overlay_image0);
  for (unsigned i = 0; i < 3; i++) check(first_overlay(10 + i) == i + 1);
  memcpy(overlay_start, overlay_image1, overlay_image2 - overlay_image1);
  for (unsigned i = 0; i < 5; i++) check(second_overlay(10 + i) == (i ^ 0x55));
}

static void read_tables(void) {
  static uint32_t copy[TABLE_WORDS];
  uint32_t sum = 0;
  for (unsigned i = 0; i < TABLE_WORDS; i++) sum += read_by_cpu[i];
  dma_start(3, read_by_dma, copy, sizeof copy / 2);
  sum += copy[0];
  bios_cpu_set(read_by_bios, copy, sizeof copy / 2);
  sum += copy[0];
  if (impossible) {
    sum += never_called(sum); /* dead */
  } /* dead */
  check(sum == 6);
}

static void open_door(void) { doors_opened++; } /* door */

int main(void) {
  check(collatz_steps(27) == 111);
  for (int i = 0; i < 12; i++) check(clamp(i) <= 9);
  run_overlays();
  read_tables();
  irq_enable(IRQ_VBLANK, 0);
  for (unsigned frame = 0; frame < FRAMES; frame++) {
    bios_vblank_intr_wait();
    if (keys_held() & KEY_A) {
      open_door(); /* door */
    } /* door */
  }
  finish();
}
