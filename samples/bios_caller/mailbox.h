/* How a test asks the bios_caller sample for a BIOS call. Both of them include this. */
#pragma once

#include <stdint.h>

enum { MAILBOX_ADDRESS = 0x03007E00 }; /* which RegisterRamReset spares, with the stack just above */

enum { MAILBOX_IDLE, MAILBOX_ASKED, MAILBOX_DONE };

typedef struct {
  uint32_t registers[4]; /* r0 to r3, before and after */
  uint32_t cycles;       /* from just before the call to just after it */
  uint32_t number;       /* of the call; one from 100h up is the address of an ARM function */
  uint32_t state;
  uint32_t noisy;      /* whether HBlank interrupts, which make BIOS calls themselves, come during the call */
  uint32_t interrupts; /* how many came and got the right results */
} Mailbox;
