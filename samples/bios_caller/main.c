/* Makes and times whatever BIOS call it finds in a mailbox, once a frame, so that a test can put the same calls to any
 * emulator. */
#include "samples/bios_caller/mailbox.h"
#include "samples/kit/kit.h"

#define MAILBOX ((volatile Mailbox *)MAILBOX_ADDRESS)

enum { CALL_COUNT = 0x100, DISPSTAT_VBLANK_IRQ = 1 << 3 };

_Noreturn void serve(void);
uint32_t timed_call(volatile uint32_t *registers, uintptr_t code);
extern const uint32_t bios_calls[CALL_COUNT][2];

static void make_nested_calls(void) {
  static const uint8_t packed[] WORD_ALIGNED = {0x30, 4, 0, 0, 0x81, 7};
  uint32_t word = 0;
  bios_run_length_to_wram(packed, &word);
  if (bios_div((int32_t)word, 0x01010101) == 7) MAILBOX->interrupts++;
}

static void await_vblank(void) {
  REG_IME = 0;
  REG_DISPSTAT = DISPSTAT_VBLANK_IRQ;
  REG_IE = IRQ_VBLANK;
  REG_IF = UINT16_MAX;
  bios_halt();
  REG_IE = 0;
}

void serve(void) {
  for (;; await_vblank()) {
    if (MAILBOX->state != MAILBOX_ASKED) continue;
    uint32_t number = MAILBOX->number;
    if (MAILBOX->noisy) irq_enable(IRQ_HBLANK, make_nested_calls);
    MAILBOX->cycles = timed_call(MAILBOX->registers, number < CALL_COUNT ? (uintptr_t)bios_calls[number] : number);
    MAILBOX->state = MAILBOX_DONE;
  }
}
