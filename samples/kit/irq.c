#include "samples/kit/irq.h"

#include "samples/kit/memory.h"

enum { IRQ_COUNT = 14, DISPLAY_IRQS = IRQ_VBLANK | IRQ_HBLANK | IRQ_VCOUNT, DISPSTAT_IRQ_SHIFT = 3 };

static IrqHandler *volatile handlers[IRQ_COUNT];

ARM_CODE IWRAM_CODE static void irq_dispatch(void) {
  unsigned pending = REG_IE & REG_IF;
  REG_IF = pending;
  BIOS_IF |= pending;
  for (unsigned i = 0; pending; i++, pending >>= 1) {
    IrqHandler *handler = handlers[i];
    if (pending & 1 && handler) handler();
  }
}

void irq_enable(unsigned interrupts, IrqHandler *handler) {
  REG_IME = 0;
  BIOS_IRQ_VECTOR = (uintptr_t)irq_dispatch;
  for (unsigned i = 0; i < IRQ_COUNT; i++) {
    if (interrupts >> i & 1) handlers[i] = handler;
  }
  REG_DISPSTAT |= (interrupts & DISPLAY_IRQS) << DISPSTAT_IRQ_SHIFT;
  REG_IE |= interrupts;
  REG_IME = 1;
}

void irq_disable(unsigned interrupts) {
  REG_IE &= ~interrupts;
  REG_DISPSTAT &= ~((interrupts & DISPLAY_IRQS) << DISPSTAT_IRQ_SHIFT);
}
