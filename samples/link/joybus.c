/* Answers each word that a JOY bus master writes with its inverse, and finishes when the master resets it. */
#include "samples/link/port.h"

#define REG_JOYCNT IO16(0x140)
#define REG_JOY_RECV IO32(0x150)
#define REG_JOY_TRANS IO32(0x154)

enum { JOY_RESET = 1 << 0, JOY_RECEIVED = 1 << 1, JOY_SENT = 1 << 2, JOY_IRQ = 1 << 6 };

int main(void) {
  unsigned received = 0, sent = 0, flags = 0;
  REG_RCNT = RCNT_JOYBUS;
  REG_JOYCNT = JOY_IRQ;
  count_serial_interrupts();
  while (!(flags & JOY_RESET)) {
    bios_intr_wait(false, IRQ_SERIAL);
    flags = REG_JOYCNT;
    REG_JOYCNT = flags;
    sent += (flags & JOY_SENT) != 0;
    if (!(flags & JOY_RECEIVED)) continue;
    REG_JOY_TRANS = ~REG_JOY_RECV;
    received++;
  }
  check(received > 0 && sent == received);
  finish();
}
