/* Code that no build can find by itself: it is scrambled in the ROM, and runs only while L, R and SELECT are held. */
#include "samples/kit/kit.h"

enum { FRAMES = 30, MASK = 0x5A5A, COMBINATION = KEY_L | KEY_R | KEY_SELECT };

static const volatile uint16_t scrambled[] = {
    0x0041 ^ MASK, /* lsls r1, r0, #1 */
    0x1840 ^ MASK, /* adds r0, r0, r1 */
    0x3001 ^ MASK, /* adds r0, #1 */
    0x4770 ^ MASK, /* bx lr */
};

static unsigned run_hidden_code(unsigned value) {
  static volatile uint16_t code[COUNT_OF(scrambled)];
  for (unsigned i = 0; i < COUNT_OF(scrambled); i++) code[i] = scrambled[i] ^ MASK;
  return ((unsigned (*)(unsigned))((uintptr_t)code | 1))(value);
}

int main(void) {
  irq_enable(IRQ_VBLANK, 0);
  for (unsigned frame = 0; frame < FRAMES; frame++) {
    bios_vblank_intr_wait();
    if (keys_held() == COMBINATION) check(run_hidden_code(frame) == 3 * frame + 1);
  }
  finish();
}
