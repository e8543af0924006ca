#include "hw/apu/voices.h"

#include <string.h>

enum {
  DUTY_STEPS = 8,
  FULL_VOLUME = 4, /* amplitudes are in quarters, for the wave channel's volumes */
  /* Steps closer together than these are averaged in groups of 2, 4 and so on, which bounds the work. */
  WAVE_GROUP_CYCLES = MIXER_SAMPLE_CYCLES / 2,
  NOISE_GROUP_CYCLES = MIXER_SAMPLE_CYCLES,
  NOISE_GROUP_SHIFT = 4, /* of the largest group */
};

static const uint8_t duty_high_steps[] = {1, 2, 4, 6};
static const uint8_t wave_volumes[] = {0, 4, 2, 1, 3, 3, 3, 3};

static int32_t frequency_divider(const PsgChannel *channel) {
  return PSG_FREQUENCIES - (int32_t)bit_field(channel->control, 0, 11);
}

static bool is_routed(const PsgChannel *channel) { return channel->gain[0] || channel->gain[1]; }

/* The output for an amplitude of up to 60 either way, divided by 1 << shift. */
static Stereo level_of(const Psg *psg, const PsgChannel *channel, int32_t amplitude, unsigned shift) {
  return stereo((amplitude * channel->gain[0] & psg->audible_bits) >> shift,
                (amplitude * channel->gain[1] & psg->audible_bits) >> shift);
}

static void step_to(PsgChannel *channel, Mixer *mixer, Cycles when, Stereo level) {
  if (level == channel->level) return;
  mixer_add_sharp_step(mixer, when, level - channel->level);
  channel->level = level;
}

/* Moves the channel's clock past `end`, and returns the number of steps that took. */
static uint32_t skip_steps(PsgChannel *channel, int32_t period, Cycles end) {
  if (channel->next_step > end) return 0;
  uint32_t steps = (uint32_t)(end - channel->next_step) / (uint32_t)period + 1;
  channel->next_step += (Cycles)steps * period;
  return steps;
}

static unsigned group_shift(int32_t period, int32_t group_cycles) {
  unsigned shift = 0;
  while (period << shift < group_cycles) shift++;
  return shift;
}

static int32_t square_period(const PsgChannel *channel) { return 16 * frequency_divider(channel); }
static unsigned square_high_steps(const PsgChannel *channel) {
  return duty_high_steps[bit_field(channel->shape, 6, 2)];
}

/* A tone above half the sample rate leaves only its mean. */
static bool square_is_ultrasonic(const PsgChannel *channel) {
  return square_period(channel) * DUTY_STEPS <= 2 * MIXER_SAMPLE_CYCLES;
}

static Stereo square_level(const Psg *psg, const PsgChannel *channel) {
  int32_t amplitude = channel->volume * FULL_VOLUME;
  int32_t high = (int32_t)square_high_steps(channel);
  if (square_is_ultrasonic(channel)) return level_of(psg, channel, amplitude * (2 * high - DUTY_STEPS) / DUTY_STEPS, 0);
  return level_of(psg, channel, channel->position < high ? amplitude : -amplitude, 0);
}

static void square_play(const Psg *psg, PsgChannel *channel, Mixer *mixer, Cycles end) {
  int32_t period = square_period(channel);
  unsigned high = square_high_steps(channel);
  bool audible = channel->volume && is_routed(channel) && !square_is_ultrasonic(channel);
  while (audible) {
    unsigned edge = channel->position < high ? high : DUTY_STEPS;
    Cycles when = channel->next_step + (Cycles)(edge - channel->position - 1) * period;
    if (when > end) break;
    channel->position = edge % DUTY_STEPS;
    channel->next_step = when + period;
    step_to(channel, mixer, when, square_level(psg, channel));
  }
  channel->position = (channel->position + skip_steps(channel, period, end)) % DUTY_STEPS;
}

static int32_t wave_period(const PsgChannel *channel) { return 8 * frequency_divider(channel); }
static unsigned wave_length(const Psg *psg) {
  return psg->wave_control & WAVE_TWO_BANKS ? WAVE_DIGITS : WAVE_BANK_DIGITS;
}
static unsigned wave_start(const Psg *psg) { return psg->wave_control & WAVE_SECOND_BANK ? WAVE_BANK_DIGITS : 0; }
static int32_t wave_volume(const PsgChannel *channel) { return wave_volumes[bit_field(channel->shape, 13, 3)]; }

/* The digit that is `ahead` shifts from the output. */
static uint8_t wave_digit(const Psg *psg, unsigned ahead) {
  unsigned place = (psg->channels[PSG_WAVE].position + ahead) & (wave_length(psg) - 1);
  return psg->wave[(wave_start(psg) + place) % WAVE_DIGITS];
}

/* The mean of the next 1 << shift digits. */
static Stereo wave_level(const Psg *psg, unsigned shift) {
  const PsgChannel *channel = &psg->channels[PSG_WAVE];
  int32_t sum = 0;
  for (unsigned i = 0; i < 1u << shift; i++) sum += 2 * wave_digit(psg, i) - PSG_MAX_VOLUME;
  return level_of(psg, channel, sum * wave_volume(channel) >> shift, 0);
}

static unsigned wave_group_shift(const PsgChannel *channel) {
  return group_shift(wave_period(channel), WAVE_GROUP_CYCLES);
}

static void wave_play(Psg *psg, Mixer *mixer, Cycles end) {
  PsgChannel *channel = &psg->channels[PSG_WAVE];
  unsigned shift = wave_group_shift(channel);
  int32_t period = wave_period(channel) << shift;
  bool audible = wave_volume(channel) && is_routed(channel);
  for (; audible && channel->next_step <= end; channel->next_step += period) {
    channel->position = (channel->position + (1u << shift)) % WAVE_DIGITS;
    step_to(channel, mixer, channel->next_step, wave_level(psg, shift));
  }
  channel->position = (channel->position + (skip_steps(channel, period, end) << shift)) % WAVE_DIGITS;
}

void wave_settle(Psg *psg) {
  uint8_t digits[WAVE_DIGITS];
  memcpy(digits, psg->wave, sizeof digits);
  for (unsigned i = 0; i < wave_length(psg); i++) digits[(wave_start(psg) + i) % WAVE_DIGITS] = wave_digit(psg, i);
  memcpy(psg->wave, digits, sizeof digits);
  psg->channels[PSG_WAVE].position = 0;
}

/* Where in a halfword each of its digits lies: the high half of a byte plays first. */
static const uint8_t digit_shifts[] = {4, 0, 12, 8};

/* The index in Psg.wave of a digit of the bank that is not selected. With two banks playing, it is being shifted. */
static unsigned wave_access_index(const Psg *psg, unsigned digit) {
  unsigned shifted = psg->wave_control & WAVE_TWO_BANKS ? psg->channels[PSG_WAVE].position : 0;
  return (wave_start(psg) + WAVE_BANK_DIGITS + digit + shifted) % WAVE_DIGITS;
}

uint16_t wave_read(const Psg *psg, unsigned index) {
  unsigned value = 0;
  for (unsigned i = 0; i < 4; i++)
    value |= (unsigned)psg->wave[wave_access_index(psg, 4 * index + i)] << digit_shifts[i];
  return (uint16_t)value;
}

void wave_write(Psg *psg, unsigned index, uint16_t value) {
  for (unsigned i = 0; i < 4; i++) {
    psg->wave[wave_access_index(psg, 4 * index + i)] = (uint8_t)bit_field(value, digit_shifts[i], 4);
  }
}

static int32_t noise_period(const PsgChannel *channel) {
  int32_t ratio = (int32_t)bit_field(channel->control, 0, 3);
  return (ratio ? 64 * ratio : 32) << bit_field(channel->control, 4, 4);
}

static unsigned noise_width(const PsgChannel *channel) { return channel->control & NOISE_NARROW ? 7 : 15; }

/* Shifts 1 << shift times, and returns how many of the outputs were high. Feedback enters at the two top bits, so four
 * shifts can be done at once. */
static inline unsigned noise_shift(uint32_t *bits, unsigned width, unsigned shift) {
  static const uint8_t ones[] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
  unsigned at_once = shift < 2 ? 1u << shift : 4;
  unsigned high = 0;
  for (unsigned done = 0; done < 1u << shift; done += at_once) {
    uint32_t out = bit_field(*bits, 0, at_once);
    *bits = *bits >> at_once ^ (out << 1 ^ out) << (width - 1 - at_once);
    high += ones[out];
  }
  return high;
}

/* The noise's level is `low`, and `rise` more for each of PsgChannel.high_steps. */
typedef struct {
  Stereo low, rise;
} NoiseLevels;

static NoiseLevels noise_levels(const Psg *psg, const PsgChannel *channel) {
  int32_t amplitude = channel->volume * FULL_VOLUME;
  return (NoiseLevels){
      .low = level_of(psg, channel, -amplitude, 0),
      .rise =
          level_of(psg, channel, amplitude, NOISE_GROUP_SHIFT) - level_of(psg, channel, -amplitude, NOISE_GROUP_SHIFT),
  };
}

static void noise_play(const Psg *psg, PsgChannel *channel, Mixer *restrict mixer, Cycles end) {
  unsigned shift = group_shift(noise_period(channel), NOISE_GROUP_CYCLES);
  int32_t period = noise_period(channel) << shift;
  uint32_t offset = (uint32_t)(channel->next_step - mixer->start);
  uint32_t groups = skip_steps(channel, period, end);
  /* The shift register rests while the volume is 0: where a noise resumes cannot be heard or read. */
  if (!groups || !channel->volume) return;
  NoiseLevels levels = noise_levels(psg, channel);
  unsigned width = noise_width(channel);
  uint32_t bits = channel->position;
  unsigned high = channel->high_steps;
  for (; groups; groups--, offset += (uint32_t)period) {
    unsigned next = noise_shift(&bits, width, shift) << (NOISE_GROUP_SHIFT - shift);
    mixer_add_soft_step(mixer, offset, ((Stereo)next - high) * levels.rise);
    high = next;
  }
  mixer_touch(mixer, end);
  channel->position = (uint16_t)bits;
  channel->high_steps = (uint8_t)high;
  channel->level = levels.low + high * levels.rise;
}

void voice_start(Psg *psg, PsgChannelId id, Cycles now) {
  PsgChannel *channel = &psg->channels[id];
  if (id == PSG_WAVE) {
    channel->next_step = now + wave_period(channel);
  } else if (id == PSG_NOISE) {
    channel->next_step = now + noise_period(channel);
    channel->position = (uint16_t)(1u << (noise_width(channel) - 1));
    channel->high_steps = 0;
  } else {
    channel->next_step = now + square_period(channel);
  }
}

void voice_play(Psg *psg, PsgChannelId id, Mixer *mixer, Cycles end) {
  PsgChannel *channel = &psg->channels[id];
  if (channel->next_step > end) return;
  if (id == PSG_WAVE) {
    wave_play(psg, mixer, end);
  } else if (id == PSG_NOISE) {
    noise_play(psg, channel, mixer, end);
  } else {
    square_play(psg, channel, mixer, end);
  }
}

static Stereo voice_level(const Psg *psg, PsgChannelId id) {
  const PsgChannel *channel = &psg->channels[id];
  if (!channel->on) return 0;
  if (id == PSG_WAVE) return wave_level(psg, wave_group_shift(channel));
  if (id != PSG_NOISE) return square_level(psg, channel);
  NoiseLevels levels = noise_levels(psg, channel);
  return levels.low + channel->high_steps * levels.rise;
}

void voice_update_level(Psg *psg, PsgChannelId id, Mixer *mixer, Cycles now) {
  step_to(&psg->channels[id], mixer, now, voice_level(psg, id));
}
