/* Logs in to the wireless adapter. The machine that holds A hosts; the others search for it, connect and swap checked
 * packets until it sends them away. Report 0 is the host's number of clients. */
#include "samples/link/port.h"

enum {
  HELLO = 0x10,
  SYSTEM_STATUS = 0x13,
  BROADCAST = 0x16,
  SETUP = 0x17,
  START_HOSTING = 0x19,
  END_HOSTING = 0x1B,
  START_SEARCH = 0x1C,
  POLL_SEARCH = 0x1D,
  END_SEARCH = 0x1E,
  CONNECT = 0x1F,
  POLL_CONNECTION = 0x20,
  FINISH_CONNECTION = 0x21,
  SEND = 0x24,
  SEND_AND_WAIT = 0x25,
  RECEIVE = 0x26,
  WAIT = 0x27,
  DISCONNECT = 0x30,
  TIMED_OUT = 0x27,
  DATA_CAME = 0x28,
  DISCONNECTED = 0x29,
  REFUSED = 0xEE,
  ANSWER = 0x80,
  STILL_CONNECTING = 0x01000000,
  CONTROL = SIO_32_BITS | SIO_2_MHZ,
  ROUNDS = 8,
  HOST_SEAT = 4,
  PATIENCE_FRAMES = 12,
};

static const uint32_t mark = 0x99660000, filler = 0x80000000;
static const uint32_t greeting[6] = {0x1234, 2, 3, 4, 5, 6};
static uint32_t reply[32];

static uint32_t shift(unsigned control, uint32_t word) {
  REG_SIOCNT = control;
  REG_SIODATA32 = word;
  REG_SIOCNT = control | SIO_BUSY;
  while (REG_SIOCNT & SIO_BUSY) continue;
  return REG_SIODATA32;
}

/* SI first says that the adapter is busy, or when it has the clock that it is not, and changes once SO rises. */
static uint32_t transfer(unsigned control, uint32_t word) {
  uint32_t received = shift(control, word);
  unsigned first_si = control & SIO_MASTER ? SIO_SI : 0;
  while ((REG_SIOCNT & SIO_SI) != first_si) continue;
  REG_SIOCNT = control | SIO_SO;
  while ((REG_SIOCNT & SIO_SI) == first_si) continue;
  REG_SIOCNT = control;
  return received;
}

static void log_in(void) {
  static const uint32_t dialogue[][2] = {{0xFFFF494E, 0x494EB6B1}, {0xB6B1494E, 0x494EB6B1}, {0xB6B1544E, 0x544EB6B1},
                                         {0xABB1544E, 0x544EABB1}, {0xABB14E45, 0x4E45ABB1}, {0xB1BA4E45, 0x4E45B1BA},
                                         {0xB1BA4F44, 0x4F44B1BA}, {0xB0BB4F44, 0x4F44B0BB}, {0xB0BB8001, 0x8001B0BB}};
  REG_RCNT = RCNT_GENERAL | PIN_OUTPUT(PIN_SD | PIN_SO) | PIN_SD;
  REG_RCNT = RCNT_GENERAL | PIN_OUTPUT(PIN_SD | PIN_SO);
  REG_RCNT = 0;
  shift(CONTROL | SIO_MASTER, 0x7FFF494E);
  for (unsigned i = 0; i < COUNT_OF(dialogue); i++)
    check(shift(CONTROL | SIO_MASTER, dialogue[i][0]) == dialogue[i][1]);
}

/* Returns the word that heads the reply, less its mark. */
static unsigned ask(unsigned code, const uint32_t *parameters, unsigned count) {
  check(transfer(CONTROL | SIO_MASTER, mark | count << 8 | code) == filler);
  for (unsigned i = 0; i < count; i++) check(transfer(CONTROL | SIO_MASTER, parameters[i]) == filler);
  uint32_t head = transfer(CONTROL | SIO_MASTER, filler) ^ mark;
  for (unsigned i = 0; i < (head >> 8 & 0x1F); i++) reply[i] = transfer(CONTROL | SIO_MASTER, filler);
  return head;
}

/* Returns the length of the reply. */
static unsigned command(unsigned code, const uint32_t *parameters, unsigned count) {
  unsigned head = ask(code, parameters, count);
  check((head & 0xFF) == (code | ANSWER));
  return head >> 8;
}

static unsigned plain_command(unsigned code) { return command(code, NULL, 0); }

static unsigned await_notice(void) {
  uint32_t head = transfer(CONTROL, filler) ^ mark;
  for (unsigned i = 0; i < head >> 8; i++) transfer(CONTROL, filler);
  check(transfer(CONTROL, mark | ANSWER | (head & 0xFF)) == filler);
  return head & 0xFF;
}

static void host(void) {
  command(BROADCAST, greeting, COUNT_OF(greeting));
  plain_command(START_HOSTING);
  delay(4 * CYCLES_PER_FRAME);
  unsigned clients = plain_command(END_HOSTING);
  report(0, clients);
  for (unsigned round = 0; round < ROUNDS; round++) {
    delay(CYCLES_PER_FRAME / 2);
    command(SEND_AND_WAIT, (const uint32_t[]){8, word_for(HOST_SEAT, round), round}, 3);
    check(await_notice() == DATA_CAME);
    check(plain_command(RECEIVE) == 1 + clients);
    for (unsigned slot = 0; slot < clients; slot++)
      check((reply[0] >> (8 + 5 * slot) & 0x1F) == 4 && reply[1 + slot] == word_for(slot, round));
  }
  delay(CYCLES_PER_FRAME);
  command(DISCONNECT, (const uint32_t[]){0xF}, 1);
}

static unsigned join(void) {
  plain_command(START_SEARCH);
  while (plain_command(POLL_SEARCH) == 0) continue;
  check(plain_command(END_SEARCH) == 1 + COUNT_OF(greeting) && !memcmp(reply + 1, greeting, sizeof greeting));
  command(CONNECT, (const uint32_t[]){reply[0] & 0xFFFF}, 1);
  do plain_command(POLL_CONNECTION);
  while (reply[0] == STILL_CONNECTING);
  plain_command(FINISH_CONNECTION);
  return reply[0] >> 16;
}

static void be_client(void) {
  unsigned slot = join();
  for (unsigned round = 0; round < ROUNDS; round++) {
    command(SEND_AND_WAIT, (const uint32_t[]){4u << (8 + 5 * slot), word_for(slot, round)}, 2);
    check(await_notice() == DATA_CAME);
    check(plain_command(RECEIVE) == 3 && reply[0] == 8 && reply[1] == word_for(HOST_SEAT, round) && reply[2] == round);
  }
  plain_command(WAIT);
  check(await_notice() == DISCONNECTED);
  check(plain_command(SYSTEM_STATUS) == 1 && reply[0] == 0);
  plain_command(WAIT);
  check(await_notice() == TIMED_OUT);
}

int main(void) {
  log_in();
  plain_command(HELLO);
  command(SETUP, (const uint32_t[]){0x003C0400 | PATIENCE_FRAMES}, 1);
  check(ask(POLL_SEARCH, NULL, 0) == (1 << 8 | REFUSED) && reply[0] == 1);
  check(ask(0x7F, NULL, 0) == (1 << 8 | REFUSED) && reply[0] == 2);
  if (keys_held() & KEY_A)
    host();
  else
    be_client();
  finish();
}
