/* Code that no build can find: it exists only in RAM, once a password has been keyed in. Only a profile shows it. */
#include "samples/kit/kit.h"

enum { MASK = 0x5A5A5A5A, PASSES = 20000 };

static const uint16_t password[] = {KEY_L | KEY_B, KEY_R | KEY_SELECT, KEY_UP | KEY_A, KEY_DOWN | KEY_L | KEY_R};

/* Adds up the numbers from 1 to r0. */
static const volatile uint32_t masked[] = {
    0xE3A01000 ^ MASK, /* mov r1, #0 */
    0xE0811000 ^ MASK, /* add r1, r1, r0 */
    0xE2500001 ^ MASK, /* subs r0, r0, #1 */
    0x1AFFFFFC ^ MASK, /* bne to the add */
    0xE1A00001 ^ MASK, /* mov r0, r1 */
    0xE12FFF1E ^ MASK, /* bx lr */
};

static volatile uint32_t code[sizeof masked / sizeof masked[0]];

int main(void) {
  irq_enable(IRQ_VBLANK, NULL);
  for (unsigned matched = 0; matched < sizeof password / sizeof password[0];) {
    bios_vblank_intr_wait();
    matched = keys_held() == password[matched] ? matched + 1 : 0;
  }
  for (unsigned i = 0; i < sizeof code / sizeof code[0]; i++) code[i] = masked[i] ^ MASK;
  uint32_t (*sum)(uint32_t) = (uint32_t (*)(uint32_t))(uintptr_t)code;
  check(sum(PASSES) == PASSES / 2 * (PASSES + 1));
  finish();
}
