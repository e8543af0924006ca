/* A sound mixer in IWRAM that patches its own inner loop for each voice. What it mixes is played. */
#include "samples/habits/rounds.h"

enum { SAMPLES_PER_FRAME = 176, VOICE_COUNT = 4, PITCH_BITS = 6, WAVE_LENGTH = 4 * SAMPLES_PER_FRAME, FIFO_SIZE = 32 };

typedef struct {
  const int8_t *wave;
  uint8_t volume, pitch;
  bool inverted;
} Voice;

void mix_voice(int16_t *mix, unsigned count, const Voice *voice);
extern volatile unsigned voices_mixed;

static int8_t wave[WAVE_LENGTH];
WORD_ALIGNED static int8_t output[2][SAMPLES_PER_FRAME + FIFO_SIZE];
static unsigned frames;

static void mix_plainly(int16_t *mix, const Voice *voice) {
  for (unsigned i = 0; i < SAMPLES_PER_FRAME; i++) {
    int sample = voice->wave[i * voice->pitch >> PITCH_BITS] * voice->volume >> 4;
    mix[i] += voice->inverted ? -sample : sample;
  }
}

static void round(uint32_t number) {
  dma_start(1, output[frames % 2], &REG_FIFO_A, DMA_AT_SPECIAL | DMA_REPEAT | DMA_WORDS | DMA_TO_FIXED);
  frames++;
  WORD_ALIGNED int16_t mix[SAMPLES_PER_FRAME] = {0}, expected[SAMPLES_PER_FRAME] = {0};
  for (unsigned i = 0; i < VOICE_COUNT; i++, number = scramble(number)) {
    Voice voice = {wave, .volume = number >> 24, .pitch = number >> 16, .inverted = number >> 15 & 1};
    mix_voice(mix, SAMPLES_PER_FRAME, &voice);
    mix_plainly(expected, &voice);
  }
  check(memcmp(mix, expected, sizeof mix) == 0);
  check(voices_mixed == frames * VOICE_COUNT);
  for (unsigned i = 0; i < SAMPLES_PER_FRAME; i++) output[frames % 2][i] = mix[i] >> 6;
}

int main(void) {
  for (unsigned i = 0; i < WAVE_LENGTH; i++) wave[i] = (int8_t)(i * 8);
  REG_SOUNDCNT_X = SOUND_ON;
  REG_SOUNDCNT_H = SOUND_A_LEFT | SOUND_A_RIGHT | SOUND_A_RESET;
  REG_TMCNT_L(0) = -(CYCLES_PER_FRAME / SAMPLES_PER_FRAME);
  REG_TMCNT_H(0) = TIMER_ENABLE;
  play_rounds(round);
}
