/* The waveforms of the four Game Boy channels, and wave RAM. */
#pragma once

#include "hw/apu/psg.h"

enum { PSG_MAX_VOLUME = 15, PSG_FREQUENCIES = 2048 };

/* Starts the waveform of a channel that has just been restarted. */
void voice_start(Psg *psg, PsgChannelId id, Cycles now);
/* Plays a channel that is on up to and including `end`, with its registers and volume as they are. */
void voice_play(Psg *psg, PsgChannelId id, Mixer *mixer, Cycles end);
/* Tells the mixer of a change in a channel's registers, volume or gain. */
void voice_update_level(Psg *psg, PsgChannelId id, Mixer *mixer, Cycles now);

/* Wave RAM is a shift register, for which PsgChannel.position stands in. This really moves the digits. */
void wave_settle(Psg *psg);
/* A halfword, 0 to 7, of the bank that is not selected. */
uint16_t wave_read(const Psg *psg, unsigned index);
void wave_write(Psg *psg, unsigned index, uint16_t value);
