#include "hw/apu/psg.h"

#include "hw/apu/voices.h"
#include "hw/state.h"

enum {
  PSG_FIRST_REGISTER = 0x60,
  TICK_SHIFT = 15, /* the sequencer runs at 512 Hz */
  SEQUENCER_STEPS = 8,
  LONGEST_STEP = 64 * 7 << 15,

  SWEEP_DOWN = 1 << 3,
  ENVELOPE_UP = 1 << 11,
  LENGTH_ENABLED = 1 << 14,
  RESTART = 1 << 15,
};

typedef enum { ROLE_NONE, ROLE_SWEEP, ROLE_SHAPE, ROLE_CONTROL, ROLE_WAVE_CONTROL, ROLE_ROUTING } RegisterRole;

typedef struct {
  RegisterRole role;
  PsgChannelId channel;
  uint16_t readable;
} PsgRegister;

static const PsgRegister registers[] = {
    {ROLE_SWEEP, PSG_SQUARE1, 0x007F},          /* SOUND1CNT_L */
    {ROLE_SHAPE, PSG_SQUARE1, 0xFFC0},          /* SOUND1CNT_H */
    {ROLE_CONTROL, PSG_SQUARE1, 0x4000},        /* SOUND1CNT_X */
    {.role = ROLE_NONE},                        /* 066h */
    {ROLE_SHAPE, PSG_SQUARE2, 0xFFC0},          /* SOUND2CNT_L */
    {.role = ROLE_NONE},                        /* 06Ah */
    {ROLE_CONTROL, PSG_SQUARE2, 0x4000},        /* SOUND2CNT_H */
    {.role = ROLE_NONE},                        /* 06Eh */
    {ROLE_WAVE_CONTROL, PSG_WAVE, 0x00E0},      /* SOUND3CNT_L */
    {ROLE_SHAPE, PSG_WAVE, 0xE000},             /* SOUND3CNT_H */
    {ROLE_CONTROL, PSG_WAVE, 0x4000},           /* SOUND3CNT_X */
    {.role = ROLE_NONE},                        /* 076h */
    {ROLE_SHAPE, PSG_NOISE, 0xFF00},            /* SOUND4CNT_L */
    {.role = ROLE_NONE},                        /* 07Ah */
    {ROLE_CONTROL, PSG_NOISE, 0x40FF},          /* SOUND4CNT_H */
    {.role = ROLE_NONE},                        /* 07Eh */
    {.role = ROLE_ROUTING, .readable = 0xFF77}, /* SOUNDCNT_L */
};

static unsigned full_length(PsgChannelId id) { return id == PSG_WAVE ? 256 : 64; }
static uint8_t envelope_period(const PsgChannel *channel) { return (uint8_t)bit_field(channel->shape, 8, 3); }
static unsigned sweep_shift(const Sweep *sweep) { return bit_field(sweep->control, 0, 3); }
static uint8_t sweep_period(const Sweep *sweep) { return (uint8_t)bit_field(sweep->control, 4, 3); }

/* A channel whose converter is off cannot be on. */
static bool is_powered(const Psg *psg, PsgChannelId id) {
  return id == PSG_WAVE ? psg->wave_control & WAVE_PLAYING : psg->channels[id].shape >= ENVELOPE_UP;
}

static void update_gains(Psg *psg) {
  for (unsigned side = 0; side < 2; side++) {
    unsigned low = side ? 0 : 4;
    int32_t gain = (int32_t)(bit_field(psg->soundcnt_l, low, 3) + 1) << psg->ratio_shift;
    for (unsigned id = 0; id < PSG_CHANNELS; id++) {
      psg->channels[id].gain[side] = bit_set(psg->soundcnt_l, 8 + low + id) ? gain : 0;
    }
  }
}

/* The frequency after one more shift. Working out one that is too high stops the channel. */
static unsigned sweep_next(Psg *psg) {
  Sweep *sweep = &psg->sweep;
  unsigned change = sweep->frequency >> sweep_shift(sweep);
  if (sweep->control & SWEEP_DOWN) {
    sweep->has_subtracted = true;
    return sweep->frequency - change;
  }
  if (sweep->frequency + change >= PSG_FREQUENCIES) psg->channels[PSG_SQUARE1].on = false;
  return sweep->frequency + change;
}

static void sweep_reload(Sweep *sweep) { sweep->wait = sweep_period(sweep) ? sweep_period(sweep) : 8; }

static void sweep_restart(Psg *psg) {
  Sweep *sweep = &psg->sweep;
  sweep->frequency = psg->channels[PSG_SQUARE1].control % PSG_FREQUENCIES;
  sweep->running = sweep_period(sweep) || sweep_shift(sweep);
  sweep->has_subtracted = false;
  sweep_reload(sweep);
  if (sweep_shift(sweep)) sweep_next(psg);
}

static bool sweep_tick(Psg *psg) {
  Sweep *sweep = &psg->sweep;
  PsgChannel *channel = &psg->channels[PSG_SQUARE1];
  if (--sweep->wait) return false;
  sweep_reload(sweep);
  if (!sweep_period(sweep)) return false;
  unsigned frequency = sweep_next(psg);
  if (channel->on && sweep_shift(sweep)) {
    sweep->frequency = (uint16_t)frequency;
    channel->control = merge_bits(channel->control, sweep->frequency, PSG_FREQUENCIES - 1);
    sweep_next(psg);
  }
  return true;
}

static bool envelope_tick(PsgChannel *channel) {
  if (!envelope_period(channel)) return false;
  if (channel->envelope_wait > 1) {
    channel->envelope_wait--;
    return false;
  }
  channel->envelope_wait = envelope_period(channel);
  bool up = channel->shape & ENVELOPE_UP;
  if (channel->volume == (up ? PSG_MAX_VOLUME : 0)) return false;
  channel->volume = (uint8_t)(channel->volume + (up ? 1 : -1));
  return true;
}

/* Length counts down even while the channel is off. */
static bool length_is_counting(const PsgChannel *channel) {
  return channel->control & LENGTH_ENABLED && channel->length;
}

static bool length_tick(PsgChannel *channel) {
  if (!length_is_counting(channel) || --channel->length) return false;
  channel->on = false;
  return true;
}

/* The sequencer's step at one of its ticks, which are counted from power-on. */
static unsigned step_of(const Psg *psg, Cycles tick) { return (unsigned)(tick - psg->first_tick) % SEQUENCER_STEPS; }

/* Length is clocked at 256 Hz, sweep at 128 Hz and envelopes at 64 Hz. */
static bool clocks_length(unsigned step) { return step % 2 == 0; }
static bool clocks_sweep(unsigned step) { return step % 4 == 2; }
static bool clocks_envelope(unsigned step) { return step == SEQUENCER_STEPS - 1; }

static void play_tick(Psg *psg, PsgChannelId id, Mixer *mixer, Cycles tick) {
  PsgChannel *channel = &psg->channels[id];
  unsigned step = step_of(psg, tick);
  bool length = clocks_length(step) && length_is_counting(channel);
  bool sweep = clocks_sweep(step) && channel->on && id == PSG_SQUARE1 && psg->sweep.running;
  bool envelope = clocks_envelope(step) && channel->on && id != PSG_WAVE;
  if (!length && !sweep && !envelope) return;
  Cycles when = tick * (1 << TICK_SHIFT);
  if (channel->on) voice_play(psg, id, mixer, when);
  bool changed = sweep && sweep_tick(psg);
  changed |= envelope && envelope_tick(channel);
  changed |= length && length_tick(channel);
  if (changed) voice_update_level(psg, id, mixer, when);
}

void psg_play(Psg *psg, Mixer *mixer, Cycles start, Cycles end) {
  for (PsgChannelId id = 0; id < PSG_CHANNELS; id++) {
    const PsgChannel *channel = &psg->channels[id];
    if (!channel->on && !length_is_counting(channel)) continue;
    for (Cycles tick = (start >> TICK_SHIFT) + 1; tick <= end >> TICK_SHIFT; tick++) play_tick(psg, id, mixer, tick);
    if (channel->on) voice_play(psg, id, mixer, end);
  }
}

void psg_update_levels(Psg *psg, Mixer *mixer, Cycles now) {
  for (PsgChannelId id = 0; id < PSG_CHANNELS; id++) {
    if (psg->channels[id].on || psg->channels[id].level) voice_update_level(psg, id, mixer, now);
  }
}

void psg_set_output(Psg *psg, unsigned ratio_shift, int32_t audible_bits) {
  psg->ratio_shift = (uint8_t)ratio_shift;
  psg->audible_bits = audible_bits;
  update_gains(psg);
}

void psg_power_on(Psg *psg, Cycles now) { psg->first_tick = (uint8_t)((now >> TICK_SHIFT) + 1); }

void psg_power_off(Psg *psg) {
  wave_settle(psg);
  for (unsigned id = 0; id < PSG_CHANNELS; id++) psg->channels[id] = (PsgChannel){.level = psg->channels[id].level};
  psg->sweep = (Sweep){0};
  psg->wave_control = psg->soundcnt_l = 0;
}

uint16_t psg_status(const Psg *psg) {
  unsigned status = 0;
  for (unsigned id = 0; id < PSG_CHANNELS; id++) status |= (unsigned)psg->channels[id].on << id;
  return (uint16_t)status;
}

uint16_t psg_read(const Psg *psg, uint32_t offset) {
  const PsgRegister *reg = &registers[(offset - PSG_FIRST_REGISTER) / 2];
  switch (reg->role) {
  case ROLE_SWEEP: return psg->sweep.control & reg->readable;
  case ROLE_SHAPE: return psg->channels[reg->channel].shape & reg->readable;
  case ROLE_CONTROL: return psg->channels[reg->channel].control & reg->readable;
  case ROLE_WAVE_CONTROL: return psg->wave_control & reg->readable;
  case ROLE_ROUTING: return psg->soundcnt_l & reg->readable;
  default: return 0;
  }
}

static void restart(Psg *psg, PsgChannelId id, Cycles now) {
  PsgChannel *channel = &psg->channels[id];
  channel->on = true;
  channel->volume = (uint8_t)bit_field(channel->shape, 12, 4);
  channel->envelope_wait = envelope_period(channel);
  voice_start(psg, id, now);
  if (id == PSG_SQUARE1) sweep_restart(psg);
}

/* The length counter sees its clock through its enable bit, so starting it while the clock is high is one more tick. */
static void write_control(Psg *psg, PsgChannelId id, uint16_t control, Cycles now) {
  PsgChannel *channel = &psg->channels[id];
  bool clock_is_high = clocks_length(step_of(psg, now >> TICK_SHIFT));
  bool was_enabled = channel->control & LENGTH_ENABLED;
  channel->control = control & ~RESTART;
  if (clock_is_high && !was_enabled) length_tick(channel);
  if (!(control & RESTART)) return;
  if (!channel->length) {
    channel->length = (uint16_t)full_length(id);
    if (clock_is_high) length_tick(channel);
  }
  restart(psg, id, now);
}

void psg_write(Psg *psg, uint32_t offset, uint16_t value, uint16_t mask, Cycles now) {
  const PsgRegister *reg = &registers[(offset - PSG_FIRST_REGISTER) / 2];
  PsgChannelId id = reg->channel;
  PsgChannel *channel = &psg->channels[id];
  switch (reg->role) {
  case ROLE_SWEEP:
    psg->sweep.control = merge_bits(psg->sweep.control, value, mask);
    if (psg->sweep.has_subtracted && !(psg->sweep.control & SWEEP_DOWN)) channel->on = false;
    break;
  case ROLE_SHAPE:
    channel->shape = merge_bits(channel->shape, value, mask);
    if (mask & 0xFF) channel->length = (uint16_t)(full_length(id) - value % full_length(id));
    break;
  case ROLE_CONTROL: write_control(psg, id, merge_bits(channel->control, value, mask), now); break;
  case ROLE_WAVE_CONTROL:
    wave_settle(psg);
    psg->wave_control = merge_bits(psg->wave_control, value, mask);
    break;
  case ROLE_ROUTING:
    psg->soundcnt_l = merge_bits(psg->soundcnt_l, value, mask);
    update_gains(psg);
    break;
  case ROLE_NONE: break;
  }
  if (!is_powered(psg, id)) channel->on = false;
}

static void visit_channel(PsgChannel *channel, PsgChannelId id, Cycles now, StateVisitor *visitor) {
  visitor->enter(visitor, "channel", id);
  STATE_FIELD(visitor, channel, shape);
  STATE_FIELD(visitor, channel, control);
  STATE_FIELD(visitor, channel, length);
  STATE_FIELD(visitor, channel, position);
  STATE_FIELD(visitor, channel, volume);
  STATE_FIELD(visitor, channel, envelope_wait);
  STATE_FIELD(visitor, channel, high_steps);
  STATE_FLAG(visitor, channel, on);
  STATE_FIELD(visitor, channel, next_step);
  STATE_FIELD(visitor, channel, level);
  visitor->leave(visitor);
  if (!visitor->loading) return;
  channel->volume &= PSG_MAX_VOLUME;
  if (id < PSG_WAVE) channel->position %= 8;
  if (channel->on && (channel->next_step <= now || channel->next_step > now + LONGEST_STEP))
    channel->next_step = now + 1;
}

void psg_visit(Psg *psg, Cycles now, StateVisitor *visitor) {
  for (PsgChannelId id = 0; id < PSG_CHANNELS; id++) visit_channel(&psg->channels[id], id, now, visitor);
  visitor->enter(visitor, "sweep", 0);
  STATE_FIELD(visitor, &psg->sweep, control);
  STATE_FIELD(visitor, &psg->sweep, frequency);
  STATE_FIELD(visitor, &psg->sweep, wait);
  STATE_FLAG(visitor, &psg->sweep, running);
  STATE_FLAG(visitor, &psg->sweep, has_subtracted);
  visitor->leave(visitor);
  STATE_FIELD(visitor, psg, wave_control);
  STATE_FIELD(visitor, psg, soundcnt_l);
  STATE_FIELD(visitor, psg, first_tick);
  STATE_ARRAY(visitor, psg, wave);
  if (!visitor->loading) return;
  for (unsigned i = 0; i < WAVE_DIGITS; i++) psg->wave[i] &= PSG_MAX_VOLUME;
}
