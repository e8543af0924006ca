/* Shows an emblem, detects the Game Boy Player by its keys, answers its greeting, and rumbles while A is held. */
#include "samples/link/port.h"

enum { ALL_DIRECTIONS = KEY_LEFT | KEY_RIGHT | KEY_UP | KEY_DOWN, RUMBLE_OFF = 0x40000004, RUMBLE_ON = 0x40000026 };

/* What comes, and the answer to send in the next transfer. */
static const uint32_t dialogue[][2] = {
    {0x0000494E, 0x494EB6B1}, {0x0000494E, 0x494EB6B1}, {0xB6B1494E, 0x544EB6B1}, {0xB6B1544E, 0x544EABB1},
    {0xABB1544E, 0x4E45ABB1}, {0xABB14E45, 0x4E45B1BA}, {0xB1BA4E45, 0x4F44B1BA}, {0xB1BA4F44, 0x4F44B0BB},
    {0xB0BB4F44, 0x8000B0BB}, {0xB0BB8002, 0x10000010}, {0x10000010, 0x20000013}, {0x20000013, RUMBLE_OFF},
};

int main(void) {
  REG_DISPCNT = 3 | DISPCNT_BG2;
  for (unsigned x = 100; x < 140; x++) VRAM[80 * SCREEN_WIDTH + x] = RGB(x & 31, 0, 31);
  while (keys_held() != ALL_DIRECTIONS) continue;

  REG_RCNT = 0;
  uint32_t answer = 0;
  for (unsigned i = 0; i < COUNT_OF(dialogue); i++) {
    check(normal_exchange(SIO_32_BITS, answer) == dialogue[i][0]);
    answer = dialogue[i][1];
  }
  while (!(keys_held() & KEY_B))
    check(normal_exchange(SIO_32_BITS, keys_held() & KEY_A ? RUMBLE_ON : RUMBLE_OFF) == 0x30000003);
  finish();
}
