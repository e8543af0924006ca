/* UART mode. */
#include "hw/sio/port.h"

#include "hw/state.h"

#include <string.h>

enum {
  UART_CTS = 1 << 2,
  UART_ODD_PARITY = 1 << 3,
  UART_SEND_FULL = 1 << 4,
  UART_RECEIVE_EMPTY = 1 << 5,
  UART_ERROR = 1 << 6,
  UART_8_BITS = 1 << 7,
  UART_FIFO = 1 << 8,
  UART_PARITY = 1 << 9,
  UART_SEND = 1 << 10,
  UART_RECEIVE = 1 << 11,
};

static unsigned capacity(const Sio *sio) { return sio->siocnt & UART_FIFO ? UART_FIFO_SIZE : 1; }
static bool is_full(const Sio *sio, const UartFifo *fifo) { return fifo->count >= capacity(sio); }

static uint8_t take(UartFifo *fifo) {
  uint8_t byte = fifo->bytes[0];
  if (fifo->count > 0) memmove(fifo->bytes, fifo->bytes + 1, --fifo->count);
  return byte;
}

static Cycles frame_cycles(uint16_t siocnt) {
  return baud_cycles(siocnt, 1 + (siocnt & UART_8_BITS ? 8 : 7) + (siocnt & UART_PARITY ? 1 : 0) + 1);
}

/* The settings on which both ends must agree. */
static uint16_t format_of(uint16_t siocnt) {
  return siocnt & (SIOCNT_BAUD | UART_8_BITS | UART_PARITY | (siocnt & UART_PARITY ? UART_ODD_PARITY : 0));
}

/* A byte that is on its way counts, so that the sender knows in good time. */
bool uart_is_ready(const Sio *sio) {
  unsigned arriving = sio->due[SIO_TIMER_UART_RECEIVE] != NEVER;
  return (sio->siocnt & UART_RECEIVE) && sio->uart.received.count + arriving < capacity(sio);
}

uint16_t uart_read_control(Sio *sio) {
  Uart *uart = &sio->uart;
  uint16_t value = sio->siocnt | pin_if(is_full(sio, &uart->to_send), UART_SEND_FULL) |
                   pin_if(uart->received.count == 0, UART_RECEIVE_EMPTY) | pin_if(uart->error, UART_ERROR);
  uart->error = false;
  return value;
}

uint8_t uart_read_data(Gba *gba) {
  uint8_t byte = take(&gba->sio.uart.received);
  sio_announce_pins(gba);
  return byte;
}

void uart_write_control(Gba *gba) {
  Uart *uart = &gba->sio.uart;
  if (uart->fifo_was_on && !(gba->sio.siocnt & UART_FIFO)) uart->to_send.count = uart->received.count = 0;
  uart->fifo_was_on = gba->sio.siocnt & UART_FIFO;
  uart_send_next(gba);
}

void uart_write_data(Gba *gba, uint8_t byte) {
  UartFifo *fifo = &gba->sio.uart.to_send;
  if (!is_full(&gba->sio, fifo)) fifo->bytes[fifo->count++] = byte;
  uart_send_next(gba);
}

void uart_send_next(Gba *gba) {
  Sio *sio = &gba->sio;
  bool is_clear = !(sio->siocnt & UART_CTS) || !(sio->pins_in & PIN_SC);
  bool is_idle = sio->due[SIO_TIMER_TRANSFER] == NEVER && !(sio->plug == PLUG_CABLE && sio->has_news);
  if (!(sio->siocnt & UART_SEND) || !is_clear || !is_idle || sio->uart.to_send.count == 0) return;
  sio->uart.sending = take(&sio->uart.to_send) & (sio->siocnt & UART_8_BITS ? 0xFF : 0x7F);
  sio_set_timer(gba, SIO_TIMER_TRANSFER, gba_now(gba) + frame_cycles(sio->siocnt));
  if (sio->plug == PLUG_CABLE) sio_announce_start(gba);
}

/* On a cable, the next byte waits until the receiver has said whether it still has room. */
void uart_sent(Gba *gba) {
  sio_interrupt(gba);
  if (gba->sio.plug == PLUG_CABLE)
    sio_announce(gba, true);
  else
    uart_send_next(gba);
}

void uart_begin_receiving(Gba *gba, uint8_t byte, uint16_t sender_siocnt, Cycles start) {
  Sio *sio = &gba->sio;
  if (sio->due[SIO_TIMER_UART_RECEIVE] != NEVER) uart_received(gba);
  sio->uart.arriving = byte;
  sio->uart.arriving_garbled = format_of(sio->siocnt) != format_of(sender_siocnt);
  sio_set_timer(gba, SIO_TIMER_UART_RECEIVE, start + frame_cycles(sender_siocnt));
}

void uart_received(Gba *gba) {
  Sio *sio = &gba->sio;
  Uart *uart = &sio->uart;
  if (!(sio->siocnt & UART_RECEIVE)) return;
  bool overruns = is_full(sio, &uart->received);
  if (!overruns) uart->received.bytes[uart->received.count++] = uart->arriving;
  if (overruns || uart->arriving_garbled) uart->error = true;
  sio_interrupt(gba);
}

static void visit_fifo(UartFifo *fifo, unsigned index, StateVisitor *visitor) {
  visitor->enter(visitor, "fifo", index);
  STATE_ARRAY(visitor, fifo, bytes);
  STATE_FIELD(visitor, fifo, count);
  visitor->leave(visitor);
  if (fifo->count > UART_FIFO_SIZE) fifo->count = UART_FIFO_SIZE;
}

void uart_visit(Uart *uart, StateVisitor *visitor) {
  visitor->enter(visitor, "uart", 0);
  visit_fifo(&uart->to_send, 0, visitor);
  visit_fifo(&uart->received, 1, visitor);
  STATE_FIELD(visitor, uart, sending);
  STATE_FIELD(visitor, uart, arriving);
  STATE_FLAG(visitor, uart, arriving_garbled);
  STATE_FLAG(visitor, uart, error);
  STATE_FLAG(visitor, uart, fifo_was_on);
  visitor->leave(visitor);
}
