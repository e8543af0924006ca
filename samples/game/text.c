#include "samples/game/text.h"

#include "samples/game/art.h"

enum { MAP_BLOCK = 7, MAP_WIDTH = 32, ROWS = SCREEN_HEIGHT / 8, COLUMNS = SCREEN_WIDTH / 8, SCORE_DIGITS = 6 };
enum { FACE = 1, SHADOW = 2 };

static WORD_ALIGNED uint16_t map[ROWS][MAP_WIDTH];

/* A row of a glyph as bits, thickened by a pixel. */
static unsigned bold_row(char character, int y) {
  unsigned bits = 0;
  for (int x = 0; x < GLYPH_WIDTH; x++) bits |= (unsigned)glyph_has_pixel(character, x, y) * 3 << x;
  return bits;
}

/* A character's tile has its code for a number. */
static void paint_glyph(char character) {
  unsigned above = 0;
  for (int y = 0; y < 8; y++) {
    unsigned face = bold_row(character, y);
    unsigned shadow = (above | above << 1 | face << 1) & ~face;
    uint32_t pixels = 0;
    for (int x = 0; x < 8; x++) pixels |= ((face >> x & 1) * FACE | (shadow >> x & 1) * SHADOW) << 4 * x;
    ((volatile uint32_t *)VRAM)[8 * character + y] = pixels;
    above = face;
  }
}

void text_paint(void) {
  for (int code = '0'; code <= 'Z'; code++) paint_glyph((char)code);
  BG_PALETTE[16 * TEXT_WHITE + FACE] = art_palette[WHITE];
  BG_PALETTE[16 * TEXT_GOLD + FACE] = art_palette[YELLOW];
  BG_PALETTE[16 * TEXT_WHITE + SHADOW] = BG_PALETTE[16 * TEXT_GOLD + SHADOW] = art_palette[INK];
  REG_BGCNT(0) = BGCNT_MAP(MAP_BLOCK);
  REG_BGVOFS(0) = (uint16_t)-3;
}

void text_begin(void) {
  static const uint32_t blank = 0;
  bios_cpu_fast_set(&blank, map, CPU_SET_FILL | sizeof map / 4);
}

void text_put(int column, int row, const char *text, TextColour colour) {
  for (; *text; text++) map[row][column++] = (uint16_t)(*text | colour << 12);
}

void text_put_centred(int row, const char *text, TextColour colour) {
  int length = 0;
  while (text[length]) length++;
  text_put((COLUMNS - length) / 2, row, text, colour);
}

void text_put_score(int column, int row, unsigned score, TextColour colour) {
  char digits[SCORE_DIGITS + 1] = "";
  for (int i = SCORE_DIGITS - 1; i >= 0; i--, score /= 10) digits[i] = (char)('0' + score % 10);
  text_put(column, row, digits, colour);
}

void text_show(void) { bios_cpu_fast_set(map, VRAM + 0x400 * MAP_BLOCK, sizeof map / 4); }
