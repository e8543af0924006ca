/* Something to cheat at: every frame it reports what a function in ROM returns, and where that function is. */
#include "samples/kit/kit.h"

enum { FRAMES = 60 };

/* Its first instruction is "movs r0, #3". */
__attribute__((naked)) NOINLINE static unsigned lives(void) { __asm__("movs r0, #3; bx lr"); }

int main(void) {
  irq_enable(IRQ_VBLANK, NULL);
  report(0, (uintptr_t)lives & ~1U);
  for (unsigned frame = 0; frame < FRAMES; frame++) {
    unsigned count = lives();
    check(count > 0);
    report(1, count);
    BG_PALETTE[0] = (uint16_t)count;
    bios_vblank_intr_wait();
  }
  finish();
}
