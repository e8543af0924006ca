/* What the parts of the wireless adapter share: wireless.c talks to the console, wireless_commands.c obeys it, and
 * radio.c deals with other adapters. */
#pragma once

#include "hw/sio/port.h"

typedef enum {
  WIRELESS_LOGIN,
  WIRELESS_COMMAND, /* it awaits a command word */
  WIRELESS_PARAMETERS,
  WIRELESS_REPLY,
  WIRELESS_WAITING, /* the console has given it the clock until something happens */
  WIRELESS_NOTICE,  /* it is telling what did */
} WirelessPhase;

/* What the adapter's SO does between words. */
typedef enum { HANDSHAKE_READY, HANDSHAKE_BUSY, HANDSHAKE_ECHO } WirelessHandshake;

/* What can end a wait. */
enum { NOTICE_TIMEOUT = 0x27, NOTICE_DATA = 0x28, NOTICE_DISCONNECTED = 0x29 };

typedef enum { OUTCOME_DONE, OUTCOME_WRONG_STATE, OUTCOME_UNKNOWN, OUTCOME_WAITS } WirelessOutcome;

/* Runs `command`, replacing the parameters in `words` with the reply. */
WirelessOutcome wireless_run_command(Gba *gba);

/* Takes in or loses clients, or a host and its packet. Returns whether the radio shows something new. */
bool radio_react(Wireless *wireless);
/* A host collects its clients' packets whenever it sends. */
void radio_collect(Wireless *wireless);
/* The radio of a host's client, or NULL if it has gone. */
const Radio *radio_client(const Wireless *wireless, unsigned slot);
/* The slot that the next client would get, or RADIO_NO_SLOT. */
enum { RADIO_NO_SLOT = 0xFF };
unsigned radio_free_slot(const Radio *host);
