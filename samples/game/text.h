/* Lines of text on the front layer, placed by rows and columns of 8 pixels. */
#pragma once

typedef enum { TEXT_WHITE = 4, TEXT_GOLD = 5 } TextColour; /* the number of a palette */

void text_paint(void);

/* Starts the next frame's text. */
void text_begin(void);
void text_put(int column, int row, const char *text, TextColour colour);
void text_put_centred(int row, const char *text, TextColour colour);
/* Six digits. */
void text_put_score(int column, int row, unsigned score, TextColour colour);
/* In VBlank: shows the text. */
void text_show(void);
