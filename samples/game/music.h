/* The tune, on the four Game Boy channels and the mixer's drums. */
#pragma once

/* After mixer_start. */
void music_start(void);
/* Once a frame. */
void music_tick(void);
