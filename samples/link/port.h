/* What the link samples share. Every machine runs the same program, and learns its part from the cable. */
#pragma once

#include "samples/kit/kit.h"

enum {
  SIO_8_BITS = 0x0000,
  SIO_32_BITS = 0x1000,
  SIO_MULTI_PLAYER = 0x2000,
  SIO_UART = 0x3000,
  SIO_MASTER = 1 << 0,
  SIO_2_MHZ = 1 << 1,
  SIO_115200_BAUD = 3,
  SIO_SI = 1 << 2,
  SIO_SO = 1 << 3,
  SIO_ALL_READY = 1 << 3,
  SIO_ERROR = 1 << 6,
  SIO_BUSY = 1 << 7,
  SIO_IRQ = 1 << 14,

  RCNT_GENERAL = 0x8000,
  RCNT_JOYBUS = 0xC000,
  PIN_SC = 1,
  PIN_SD = 2,
  PIN_SI = 4,
  PIN_SO = 8,
};
#define PIN_OUTPUT(pins) ((pins) << 4)

/* The word that machine `seat` sends in a round. */
static inline uint32_t word_for(unsigned seat, unsigned round) {
  uint32_t word = (round * 4 + seat + 1) * 0x9E3779B1;
  return word ^ word >> 15;
}

void delay(unsigned cycles);
void stopwatch_start(void);
unsigned stopwatch_read(void);

/* Meets the others in multi-player mode, and returns this machine's seat. */
unsigned take_seat(void);
/* One multi-player transfer, which the parent starts after giving the children time. */
void multi_player_exchange(uint16_t word);

/* One normal transfer with the handshake that GBATEK recommends. `control` has the length, the clock and its rate. */
uint32_t normal_exchange(unsigned control, uint32_t word);

/* Enables the serial interrupt, and counts it here. */
extern volatile unsigned serial_interrupts;
void count_serial_interrupts(void);
