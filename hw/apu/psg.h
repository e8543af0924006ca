/* The four Game Boy channels: their registers, and the sequencer that clocks length, sweep and envelope. */
#pragma once

#include "hw/apu/mixer.h"

typedef enum { PSG_SQUARE1, PSG_SQUARE2, PSG_WAVE, PSG_NOISE, PSG_CHANNELS } PsgChannelId;

enum { WAVE_BANK_DIGITS = 32, WAVE_DIGITS = 2 * WAVE_BANK_DIGITS };

/* The bits of SOUND3CNT_L. */
enum { WAVE_TWO_BANKS = 1 << 5, WAVE_SECOND_BANK = 1 << 6, WAVE_PLAYING = 1 << 7 };

/* The bit of SOUND4CNT_H that shortens the shift register to 7 bits. */
enum { NOISE_NARROW = 1 << 3 };

typedef struct {
  uint16_t shape;    /* the register with length, duty, and envelope or volume */
  uint16_t control;  /* the register with frequency, length flag and restart */
  uint16_t length;   /* ticks left */
  uint16_t position; /* the step of the duty cycle, the digits shifted out, or the noise's shift register */
  uint8_t volume;
  uint8_t envelope_wait;
  uint8_t high_steps; /* of the noise's last group of steps, in sixteenths */
  bool on;
  Cycles next_step;
  Stereo level;
  int32_t gain[2]; /* left and right */
} PsgChannel;

typedef struct {
  uint16_t control; /* SOUND1CNT_L */
  uint16_t frequency;
  uint8_t wait;
  bool running;
  bool has_subtracted;
} Sweep;

typedef struct {
  PsgChannel channels[PSG_CHANNELS];
  Sweep sweep;
  uint16_t wave_control; /* SOUND3CNT_L */
  uint16_t soundcnt_l;
  uint8_t first_tick;   /* the low bits of the tick on which the sequencer took its first step */
  uint8_t ratio_shift;  /* 0, 1 or 2 for 25%, 50% or 100% */
  int32_t audible_bits; /* a mask: what the output's resolution leaves of a level */
  uint8_t wave[WAVE_DIGITS];
} Psg;

void psg_visit(Psg *psg, Cycles now, StateVisitor *visitor);

/* Plays the cycles after `start` up to and including `end`. */
void psg_play(Psg *psg, Mixer *mixer, Cycles start, Cycles end);
/* Tells the mixer of changes made by any of the calls below. */
void psg_update_levels(Psg *psg, Mixer *mixer, Cycles now);

void psg_set_output(Psg *psg, unsigned ratio_shift, int32_t audible_bits);
/* Restarts the sequencer. */
void psg_power_on(Psg *psg, Cycles now);
/* Clears every register but wave RAM. */
void psg_power_off(Psg *psg);
/* The low bits of SOUNDCNT_X. */
uint16_t psg_status(const Psg *psg);

/* Registers 060h to 080h. */
uint16_t psg_read(const Psg *psg, uint32_t offset);
void psg_write(Psg *psg, uint32_t offset, uint16_t value, uint16_t mask, Cycles now);
