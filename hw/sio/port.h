/* What the parts of the link port share. */
#pragma once

#include "hw/gba.h"

/* As in RCNT, with the infrared LED beside them. Every one is active low. */
enum { PIN_SC = 1, PIN_SD = 2, PIN_SI = 4, PIN_SO = 8, PIN_DARK = 0x10, PINS_HIGH = 0x1F };

static inline uint8_t pin_if(bool high, uint8_t pin) { return high ? pin : 0; }

/* The length of a number of bits at the rate that SIOCNT selects for multi-player and UART mode. */
static inline Cycles baud_cycles(uint16_t siocnt, unsigned bits) {
  static const uint32_t rates[] = {9600, 38400, 57600, 115200};
  return (Cycles)bits * CYCLES_PER_SECOND / rates[siocnt & SIOCNT_BAUD];
}

/* sio.c */
void sio_set_timer(Gba *gba, SioTimer timer, Cycles when);
void sio_interrupt(Gba *gba); /* if SIOCNT enables it */

/* pins.c */
uint8_t sio_pins_out(const Sio *sio);
uint8_t sio_pins(const Sio *sio);
void sio_set_pins_in(Gba *gba, uint8_t pins);
uint16_t infrared_read(const Sio *sio);
void infrared_write(Gba *gba, uint16_t value);
/* Stops the machine after this instruction, so that those linked to it can catch up and hear. */
void sio_announce(Gba *gba, bool expects_answer);
void sio_announce_start(Gba *gba);
void sio_announce_pins(Gba *gba); /* if they, or the mode, have changed */

/* transfer.c: the normal and multi-player modes */
uint32_t transfer_outgoing(const Sio *sio);
Cycles normal_cycles(uint16_t siocnt);
/* Whether the port is in a normal mode and waits for another's clock. */
bool normal_is_armed(const Sio *sio);
void normal_begin(Gba *gba, uint32_t incoming, Cycles end);
/* `words` has what each of the `senders` machines sent. */
void multi_begin(Gba *gba, const uint16_t *words, unsigned senders, Cycles start, uint16_t parent_siocnt);
void transfer_write_control(Gba *gba, uint16_t before);
void transfer_end(Gba *gba);

/* uart.c */
bool uart_is_ready(const Sio *sio);
uint16_t uart_read_control(Sio *sio);
uint8_t uart_read_data(Gba *gba);
void uart_write_control(Gba *gba);
void uart_write_data(Gba *gba, uint8_t byte);
void uart_send_next(Gba *gba);
void uart_sent(Gba *gba);
void uart_begin_receiving(Gba *gba, uint8_t byte, uint16_t sender_siocnt, Cycles start);
void uart_received(Gba *gba);
void uart_visit(Uart *uart, StateVisitor *visitor);

/* joybus.c */
uint16_t joybus_read(Joybus *joybus, uint32_t offset);
void joybus_write(Joybus *joybus, uint32_t offset, uint16_t value, uint16_t mask);
void joybus_visit(Joybus *joybus, StateVisitor *visitor);
