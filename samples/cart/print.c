/* Prints a line in each of the ways that debuggers know. */
#include "samples/kit/kit.h"

#define AGB_BUFFER ((volatile uint16_t *)0x09FD0000)
#define AGB_CONTEXT ((volatile uint16_t *)0x09FE20F8)
#define AGB_PROTECT (*(volatile uint16_t *)0x09FE2FFE)
#define AGB_FLUSH ((void (*)(void))0x09FE209D)

enum { AGB_REQUEST, AGB_BANK, AGB_GET, AGB_PUT, AGB_UNLOCKED = 0x20, MGBA_SEND_INFO = 0x103 };

static void mgba_print(const char *text) {
  IO16(0xFFF780) = 0xC0DE;
  check(IO16(0xFFF780) == 0x1DEA);
  for (unsigned i = 0; text[i]; i++) IO8(0xFFF600 + i) = (uint8_t)text[i];
  IO16(0xFFF700) = MGBA_SEND_INFO;
}

static void nocash_print(void) {
  IO32(0xFFFA10) = (uintptr_t)"no$gba";
  IO8(0xFFFA1C) = ':';
  IO32(0xFFFA18) = (uintptr_t)" \033[2J stays text";
}

static void flush_by_swi(void) { __asm__ volatile("swi 0xFA" ::: "r0", "r1", "r2", "r3", "memory"); }

static void agb_print(const char *text, void (*flush)(void)) {
  AGB_PROTECT = AGB_UNLOCKED;
  AGB_CONTEXT[AGB_REQUEST] = AGB_CONTEXT[AGB_GET] = AGB_CONTEXT[AGB_PUT] = 0;
  AGB_CONTEXT[AGB_BANK] = 0xFD;
  for (; *text; text++) {
    unsigned put = AGB_CONTEXT[AGB_PUT];
    uint8_t character = (uint8_t)*text;
    AGB_BUFFER[put / 2] = (uint16_t)(put % 2 ? (AGB_BUFFER[put / 2] & 0xFF) | character << 8 : character);
    AGB_CONTEXT[AGB_PUT] = (uint16_t)(put + 1);
  }
  flush();
  check(AGB_CONTEXT[AGB_GET] == AGB_CONTEXT[AGB_PUT]);
  AGB_PROTECT = 0;
}

int main(void) {
  mgba_print("mGBA: a longer line");
  mgba_print("mGBA: short");
  nocash_print();
  agb_print("AGBPrint: line\n", flush_by_swi);
  agb_print("AGBPrint: no end", AGB_FLUSH);
  finish();
}
