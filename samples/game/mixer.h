/* Drums and sound effects: synthesised at the start, and mixed into FIFO A a frame at a time. */
#pragma once

typedef enum { SOUND_KICK, SOUND_SNARE, SOUND_SHOT, SOUND_BLAST, SOUND_COIN, SOUND_HURT, SOUNDS } Sound;

void mixer_start(void);
/* Each sound has a voice of its own, and starts again if it is still playing. */
void mixer_play(Sound sound);
/* First thing in VBlank: plays the frame that was mixed last. */
void mixer_swap(void);
void mixer_mix(void);
