#include "samples/game/mixer.h"

#include "samples/game/maths.h"

enum {
  FRAME_SAMPLES = 224,
  SAMPLE_CYCLES = CYCLES_PER_FRAME / FRAME_SAMPLES,
  RATE = (1 << 24) / SAMPLE_CYCLES,
  LONGEST = 20, /* frames */
  DMA_SOUND = 1,
};

/* A tone that glides from one pitch to another, and noise that changes at eight times its pitch; both fade out. */
typedef struct {
  uint8_t frames;
  uint8_t tone, noise; /* volumes */
  uint16_t first_hertz, last_hertz;
  bool leaps; /* it changes pitch in one step, and does not glide */
} Recipe;

static const Recipe recipes[SOUNDS] = {
    [SOUND_KICK] = {8, 56, 0, 150, 30, false},    [SOUND_SNARE] = {8, 14, 22, 420, 300, false},
    [SOUND_SHOT] = {5, 10, 2, 1900, 500, false},  [SOUND_BLAST] = {16, 16, 34, 260, 30, false},
    [SOUND_COIN] = {14, 22, 0, 1319, 1760, true}, [SOUND_HURT] = {LONGEST, 40, 24, 700, 60, false},
};

EWRAM_BSS static int8_t waves[SOUNDS][LONGEST][FRAME_SAMPLES];
static volatile uint8_t frames_left[SOUNDS];

/* A frame is a whole number of refills, so the DMA takes exactly one of these between two VBlanks. */
static WORD_ALIGNED int8_t output[2][FRAME_SAMPLES];
static unsigned playing;

static int pitch_at(const Recipe *recipe, int frame) {
  if (recipe->leaps) return frame < 3 ? recipe->first_hertz : recipe->last_hertz;
  return recipe->first_hertz + (recipe->last_hertz - recipe->first_hertz) * frame / recipe->frames;
}

static void synthesise(Sound sound) {
  const Recipe *recipe = &recipes[sound];
  uint32_t phase = 0; /* 1 << 16 is a turn */
  int noise = 0;
  for (int frame = 0; frame < recipe->frames; frame++) {
    uint32_t step = ((uint32_t)pitch_at(recipe, frame) << 16) / RATE;
    int volume = ONE * (recipe->frames - frame) / recipe->frames;
    for (int i = 0; i < FRAME_SAMPLES; i++, phase += step) {
      if ((phase + step) >> 13 != phase >> 13) noise = random_between(-ONE, ONE);
      waves[sound][frame][i] = (int8_t)((sine(phase >> 8) * recipe->tone + noise * recipe->noise) * volume >> 16);
    }
  }
}

void mixer_start(void) {
  for (Sound sound = 0; sound < SOUNDS; sound++) synthesise(sound);
  REG_SOUNDCNT_X = SOUND_ON;
  REG_SOUNDCNT_H = SOUND_PSG_FULL | SOUND_A_FULL | SOUND_A_LEFT | SOUND_A_RIGHT | SOUND_A_RESET;
  REG_TMCNT_L(0) = (uint16_t)-SAMPLE_CYCLES;
  REG_TMCNT_H(0) = TIMER_ENABLE;
}

void mixer_play(Sound sound) { frames_left[sound] = recipes[sound].frames; }

void mixer_swap(void) {
  playing = !playing;
  dma_start(DMA_SOUND, output[playing], &REG_FIFO_A, DMA_AT_SPECIAL | DMA_REPEAT | DMA_WORDS);
}

ARM_CODE IWRAM_CODE static void mix_voices(int8_t *mixed, const int8_t *const *voices, unsigned count) {
  for (unsigned i = 0; i < FRAME_SAMPLES; i++) {
    int sum = 0;
    for (unsigned voice = 0; voice < count; voice++) sum += voices[voice][i];
    if (sum > INT8_MAX) sum = INT8_MAX;
    if (sum < INT8_MIN) sum = INT8_MIN;
    mixed[i] = (int8_t)sum;
  }
}

void mixer_mix(void) {
  const int8_t *voices[SOUNDS];
  unsigned count = 0;
  for (Sound sound = 0; sound < SOUNDS; sound++) {
    if (frames_left[sound]) voices[count++] = waves[sound][recipes[sound].frames - frames_left[sound]--];
  }
  mix_voices(output[!playing], voices, count);
}
