/* The sunset and its reflection: three painted layers, and a colour and scroll positions for every line. */
#pragma once

enum { HORIZON = 116 };

void scenery_paint(void);
/* Prepares the lines of the next frame. */
void scenery_update(unsigned time);
/* In VBlank: shows the prepared lines. */
void scenery_show(void);
