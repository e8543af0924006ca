/* Normal and multi-player transfers. What will come in is settled when one starts, and shows when it ends. */
#include "hw/sio/port.h"

#include <string.h>

enum {
  SLOW_BIT_CYCLES = 64,
  FAST_BIT_CYCLES = 8,
  NORMAL_START_CYCLES = 6,    /* besides the bits, as measured on a console at both rates */
  MULTI_WORD_BITS = 18,       /* with a start and a stop bit */
  MULTI_TIMEOUT_CYCLES = 512, /* the wait for a child that is not there */
};

static bool is_running(const Sio *sio) { return sio->due[SIO_TIMER_TRANSFER] != NEVER; }

uint32_t transfer_outgoing(const Sio *sio) {
  switch (sio_mode(sio)) {
  case SIO_NORMAL8: return sio->send & 0xFF;
  case SIO_NORMAL32: return (uint32_t)sio->data[1] << 16 | sio->data[0];
  case SIO_UART: return sio->uart.sending;
  default: return sio->send;
  }
}

Cycles normal_cycles(uint16_t siocnt) {
  Cycles bits = bit_set(siocnt, SIOCNT_MODE_SHIFT) ? 32 : 8;
  return NORMAL_START_CYCLES + bits * (siocnt & SIOCNT_FAST_CLOCK ? FAST_BIT_CYCLES : SLOW_BIT_CYCLES);
}

bool normal_is_armed(const Sio *sio) {
  return sio_mode(sio) <= SIO_NORMAL32 && (sio->siocnt & (SIOCNT_BUSY | SIOCNT_INTERNAL_CLOCK)) == SIOCNT_BUSY &&
         !is_running(sio);
}

void normal_begin(Gba *gba, uint32_t incoming, Cycles end) {
  gba->sio.incoming[0] = (uint16_t)incoming;
  gba->sio.incoming[1] = (uint16_t)(incoming >> 16);
  sio_set_timer(gba, SIO_TIMER_TRANSFER, end);
}

void multi_begin(Gba *gba, const uint16_t *words, unsigned senders, Cycles start, uint16_t parent_siocnt) {
  Sio *sio = &gba->sio;
  if (is_running(sio)) transfer_end(gba);
  memset(sio->data, 0xFF, sizeof sio->data);
  memset(sio->incoming, 0xFF, sizeof sio->incoming);
  bool same_rate = ((sio->siocnt ^ parent_siocnt) & SIOCNT_BAUD) == 0;
  if (same_rate) memcpy(sio->incoming, words, senders * sizeof words[0]);
  sio->multi_status = sio->seat < senders ? (uint8_t)(sio->seat << SIOCNT_ID_SHIFT) : SIOCNT_ERROR;
  sio->siocnt |= SIOCNT_BUSY;
  Cycles timeout = senders < SIO_MOST_SEATS ? MULTI_TIMEOUT_CYCLES : 0;
  sio_set_timer(gba, SIO_TIMER_TRANSFER, start + baud_cycles(parent_siocnt, senders * MULTI_WORD_BITS) + timeout);
}

static void start_normal(Gba *gba) {
  Sio *sio = &gba->sio;
  if (sio->plug == PLUG_CABLE) {
    sio_announce_start(gba);
    return;
  }
  uint32_t incoming = sio->plug == PLUG_WIRELESS ? sio->wireless.next_word : UINT32_MAX;
  normal_begin(gba, incoming, gba_now(gba) + normal_cycles(sio->siocnt));
}

static void write_normal_control(Gba *gba, uint16_t before) {
  Sio *sio = &gba->sio;
  const uint16_t clocking = SIOCNT_BUSY | SIOCNT_INTERNAL_CLOCK;
  bool so = sio->siocnt & SIOCNT_SO;
  if (!(sio->siocnt & SIOCNT_BUSY)) {
    sio->so_idle = so;
    sio->starting = false;
    if (is_running(sio)) sio_set_timer(gba, SIO_TIMER_TRANSFER, NEVER);
    return;
  }
  sio->so_idle = sio->so_idle && so; /* a high level waits for the end of the transfer */
  if ((sio->siocnt & clocking) == clocking && (before & clocking) != clocking) start_normal(gba);
}

/* Without a cable SI is high, so the machine is a child whose parent never comes. */
static void write_multi_control(Gba *gba, uint16_t before) {
  Sio *sio = &gba->sio;
  if (sio->plug != PLUG_CABLE) return;
  bool starts = sio->seat == 0 && (sio->siocnt & ~before & SIOCNT_BUSY);
  if (starts)
    sio_announce_start(gba);
  else
    sio->siocnt = merge_bits(sio->siocnt, before, SIOCNT_BUSY);
}

void transfer_write_control(Gba *gba, uint16_t before) {
  (sio_mode(&gba->sio) == SIO_MULTI ? write_multi_control : write_normal_control)(gba, before);
}

void transfer_end(Gba *gba) {
  Sio *sio = &gba->sio;
  SioMode mode = sio_mode(sio);
  uint32_t sent = transfer_outgoing(sio);
  if (mode == SIO_NORMAL8)
    sio->send = merge_bits(sio->send, sio->incoming[0], 0xFF);
  else
    memcpy(sio->data, sio->incoming, mode == SIO_MULTI ? sizeof sio->data : sizeof(uint32_t));
  sio->siocnt &= ~SIOCNT_BUSY;
  sio->so_idle = sio->siocnt & SIOCNT_SO;
  sio_interrupt(gba);

  /* The master must not go on before it can see that the slave is no longer ready. */
  if (sio->plug == PLUG_CABLE && mode != SIO_MULTI && (sio->siocnt & SIOCNT_INTERNAL_CLOCK)) sio_announce(gba, true);
  if (mode != SIO_NORMAL32) return;
  if (sio->plug == PLUG_WIRELESS) wireless_take_word(gba, sent);
  if (sio->plug == PLUG_GAME_BOY_PLAYER) game_boy_player_take_word(&sio->game_boy_player, sent);
}
