/* Two machines talk in UART mode: both ways at once to a slow reader, then with an overrun and the wrong parity. */
#include "samples/link/port.h"

enum {
  UART_CTS = 1 << 2,
  UART_ODD = 1 << 3,
  UART_SEND_FULL = 1 << 4,
  UART_RECEIVE_EMPTY = 1 << 5,
  UART_8_BITS = 1 << 7,
  UART_FIFO = 1 << 8,
  UART_PARITY = 1 << 9,
  UART_BOTH_WAYS = 3 << 10,
  UART = SIO_UART | SIO_115200_BAUD | UART_BOTH_WAYS,
  BYTES = 100,
  BYTE_TIME = 1700,
};

static void set_up(unsigned control) {
  delay(40 * BYTE_TIME);
  REG_SIOCNT = UART;
  REG_SIOCNT = UART | control;
  delay(40 * BYTE_TIME);
}

static void stream(unsigned seat, unsigned control, unsigned mask) {
  set_up(UART_CTS | control);
  for (unsigned sent = 0, received = 0; sent < BYTES || received < BYTES;) {
    unsigned status = REG_SIOCNT;
    check(!(status & SIO_ERROR));
    if (sent < BYTES && !(status & UART_SEND_FULL)) REG_SIODATA8 = (uint8_t)word_for(seat, sent++);
    if (status & UART_RECEIVE_EMPTY) continue;
    check(REG_SIODATA8 == (word_for(seat ^ 1, received++) & mask));
    if (seat == 1) delay(2 * BYTE_TIME);
  }
}

static void expect_error(unsigned control, unsigned bytes) {
  set_up(control);
  for (unsigned i = 0; i < bytes; i++) REG_SIODATA8 = i;
  delay(40 * BYTE_TIME);
  check(REG_SIOCNT & SIO_ERROR);
  check(!(REG_SIOCNT & SIO_ERROR));
  check(REG_SIODATA8 == 0);
}

int main(void) {
  unsigned seat = take_seat();
  stream(seat, UART_8_BITS | UART_FIFO | UART_PARITY, 0xFF);
  stream(seat, 0, 0x7F);
  count_serial_interrupts();
  expect_error(UART_8_BITS | UART_PARITY | SIO_IRQ | (seat ? UART_ODD : 0), 1);
  check(serial_interrupts == 2); /* one byte went and one came */
  expect_error(UART_8_BITS | UART_FIFO, 5);
  finish();
}
