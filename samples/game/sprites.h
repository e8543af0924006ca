/* The sprites' pictures, and the list of those on the screen. */
#pragma once

#include "samples/kit/kit.h"

#define GAME_TITLE "AFTERGLOW"

typedef enum {
  PICTURE_PLANE,
  PICTURE_BAT,
  PICTURE_MINE,
  PICTURE_SHOT,
  PICTURE_SPARK,
  PICTURE_HEART,
  PICTURE_COIN,
  PICTURE_BLAST,
  PICTURE_TITLE, /* a frame for each letter */
  PICTURES,
} Picture;

enum { BLAST_FRAMES = 6 };

/* Bits of a sprite's style. */
enum { STYLE_GLOWING = 1, STYLE_FLASHING = 2 };

void sprites_paint(void);

/* Starts the next frame's list. Earlier sprites cover later ones. */
void sprites_begin(void);
/* Adds a sprite by its centre. Frames count round and round. */
void sprite_add(Picture picture, unsigned frame, int x, int y, unsigned style);
/* In VBlank: shows the list. */
void sprites_show(void);
