/* Shows what it has been told as the colour of the screen, for tests of the player.
 *
 * Red is how often A has been pressed, green the first byte of the save, and blue the keys held of B, Select, Start,
 * Right and Left. Start saves the count of A. Each press also changes a tone. */
#include "samples/kit/kit.h"

enum { LEVEL_MASK = 31, TONE_LOUD = 0xF080, TONE_BOTH_SIDES = 0x2277, TONE_LOWEST = 1500, TONE_STEP = 16 };

__attribute__((used, aligned(4))) static const char save_id[] = "SRAM_V113";

int main(void) {
  REG_DISPCNT = 0;
  REG_SOUNDCNT_X = SOUND_ON;
  REG_SOUNDCNT_L = TONE_BOTH_SIDES;
  REG_SOUNDCNT_H = SOUND_PSG_FULL;
  REG_SOUND2CNT_L = TONE_LOUD;
  REG_SOUND2CNT_H = SOUND_RESTART | TONE_LOWEST;
  irq_enable(IRQ_VBLANK, 0);
  unsigned presses = 0, before = 0;
  for (;;) {
    bios_vblank_intr_wait();
    unsigned keys = keys_held(), pressed = keys & ~before;
    before = keys;
    if (pressed & KEY_A) {
      presses = (presses + 1) & LEVEL_MASK;
      REG_SOUND2CNT_H = TONE_LOWEST + TONE_STEP * presses;
    }
    if (pressed & KEY_START) SRAM[0] = (uint8_t)presses;
    BG_PALETTE[0] = RGB(presses, SRAM[0] & LEVEL_MASK, keys >> 1 & LEVEL_MASK);
  }
}
