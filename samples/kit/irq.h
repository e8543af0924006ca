/* Interrupt dispatch. Handlers run in IRQ mode, one at a time. */
#pragma once

#include "samples/kit/registers.h"

typedef void IrqHandler(void);

/* Enables the interrupts of an IRQ_ mask, with a handler or NULL. It also sets the display's three in DISPSTAT; any
 * other device must be told to ask for its own. */
void irq_enable(unsigned interrupts, IrqHandler *handler);
void irq_disable(unsigned interrupts);
