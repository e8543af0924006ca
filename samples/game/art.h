/* The pictures that are drawn as text: a character for each pixel. */
#pragma once

#include "samples/kit/kit.h"

/* The sprites' colours, and in the same order the characters that stand for them. */
typedef enum {
  CLEAR,
  INK,
  WHITE,
  SILVER,
  STEEL,
  RED,
  WINE,
  ORANGE,
  YELLOW,
  CREAM,
  SKY_BLUE,
  BLUE,
  GREEN,
  MOSS,
  BROWN,
  PINK,
  COLOURS,
} Colour;
#define ART_LEGEND ".#WsSrRoycbBgGnp"

enum { GLYPH_WIDTH = 5, GLYPH_HEIGHT = 7 };

extern const uint16_t art_palette[COLOURS];

/* The frames of an animation lie side by side. */
extern const char *const art_plane[16];
extern const char *const art_bats[16];
extern const char *const art_mines[16];
extern const char *const art_trinkets[8]; /* a shot, two sparks, a heart and an empty heart */

/* Capitals and digits have glyphs; any other character is blank. */
bool glyph_has_pixel(char character, int x, int y);
