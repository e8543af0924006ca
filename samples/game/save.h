/* The high score, in the cartridge's SRAM: "GLOW", the score as a word, and the score with every bit flipped. */
#pragma once

/* 0 if none was ever saved. */
unsigned high_score_load(void);
void high_score_save(unsigned score);
