/* Two machines work the pins themselves: the parent sends bits on SD with SO as the strobe, and the child's SO
 * acknowledges each. Then the parent flashes its infrared LED. */
#include "samples/link/port.h"

#define REG_IR IO16(0x136)

enum {
  RCNT_SI_IRQ = 1 << 8,
  IR_LED = 1 << 0,
  IR_RECEIVE = 1 << 1 | 1 << 3,
  IR_SEEN = 1 << 2,
  WORD_BITS = 32,
  SETTLING_TIME = 10000,
};

static void await_si(bool high) {
  while (!(REG_RCNT & PIN_SI) == high) continue;
}

static void send_word(uint32_t word) {
  const unsigned outputs = RCNT_GENERAL | PIN_OUTPUT(PIN_SD | PIN_SO);
  for (unsigned bit = 0; bit < WORD_BITS; bit++) {
    REG_RCNT = outputs | (word >> bit & 1 ? PIN_SD : 0);
    await_si(false);
    REG_RCNT = outputs | PIN_SO;
    await_si(true);
  }
}

static uint32_t receive_word(void) {
  const unsigned outputs = RCNT_GENERAL | RCNT_SI_IRQ | PIN_OUTPUT(PIN_SO);
  uint32_t word = 0;
  for (unsigned bit = 0; bit < WORD_BITS; bit++) {
    REG_RCNT = outputs | PIN_SO;
    await_si(false);
    word |= (REG_RCNT & PIN_SD ? 1u : 0) << bit;
    REG_RCNT = outputs;
    await_si(true);
  }
  REG_RCNT = outputs | PIN_SO;
  return word;
}

int main(void) {
  unsigned seat = take_seat();
  REG_RCNT = RCNT_GENERAL;
  count_serial_interrupts();
  delay(seat == 0 ? 2 * SETTLING_TIME : SETTLING_TIME);
  if (seat == 0) {
    send_word(word_for(0, 0));
    delay(SETTLING_TIME);
    REG_IR = IR_LED;
  } else {
    check(receive_word() == word_for(0, 0));
    check(serial_interrupts == WORD_BITS);
    REG_IR = IR_RECEIVE;
    check(!(REG_IR & IR_SEEN));
    while (!(REG_IR & IR_SEEN)) continue;
  }
  finish();
}
