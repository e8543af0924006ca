#include "samples/game/music.h"

#include "samples/game/mixer.h"
#include "samples/kit/kit.h"

enum { FRAMES_PER_STEP = 7, STEPS_PER_BAR = 16, SEMITONES = 12 };

/* Envelopes and duties. */
enum { LEAD = 0x9580, CHIME = 0x4140, CLOSED_HAT = 0x313C, OPEN_HAT = 0x3128, BASS_VOLUME = 0x4000, BASS_LENGTH = 208 };

typedef struct {
  char root;
  bool minor;
  const char *melody; /* for each step a note and its octave, or two dots; then a space */
} Bar;

static const Bar bars[] = {
    {'A', true, "E5 .. .. A5 .. .. B5 .. C6 .. .. .. B5 .. A5 .. "},
    {'F', false, "A5 .. .. F5 .. .. C5 .. F5 .. .. .. G5 .. A5 .. "},
    {'C', false, "G5 .. .. E5 .. .. C5 .. E5 .. G5 .. C6 .. .. .. "},
    {'G', false, "B5 .. .. A5 .. .. G5 .. D5 .. .. .. .. .. .. .. "},
    {'A', true, "E5 .. .. A5 .. .. B5 .. C6 .. .. .. D6 .. E6 .. "},
    {'F', false, "F6 .. .. E6 .. .. C6 .. A5 .. .. .. C6 .. D6 .. "},
    {'C', false, "E6 .. .. D6 .. .. C6 .. G5 .. .. .. E5 .. G5 .. "},
    {'G', false, "D6 .. .. .. .. .. B5 .. G5 .. .. .. .. .. .. .. "},
    {'D', true, "F5 .. A5 .. D6 .. .. .. C6 .. A5 .. F5 .. .. .. "},
    {'A', true, "E5 .. A5 .. C6 .. .. .. B5 .. A5 .. E5 .. .. .. "},
    {'F', false, "F5 .. A5 .. C6 .. F6 .. E6 .. .. D6 .. .. C6 .. "},
    {'E', true, "B5 .. .. .. .. .. G5 .. E5 .. .. .. G5 .. B5 .. "},
};

/* Kick, snare, closed and open hi-hat. */
static const char drums[STEPS_PER_BAR + 1] = "K.hhS.o.K.KhS.oh";

static unsigned frames_to_wait, step, bar;

/* Semitones above the C of the same octave. */
static unsigned semitone_of(char name) {
  static const uint8_t from_a[] = {9, 11, 0, 2, 4, 5, 7};
  return from_a[name - 'A'];
}

/* The frequency register of a square channel. The wave channel sounds an octave lower. */
static uint16_t pitch(unsigned octave, unsigned semitone) {
  static const uint16_t second_octave[SEMITONES] = {2004, 1891, 1785, 1685, 1591, 1501,
                                                    1417, 1337, 1262, 1192, 1125, 1062};
  unsigned shift = octave - 2 + semitone / SEMITONES;
  return (uint16_t)(2048 - ((2 * second_octave[semitone % SEMITONES] >> shift) + 1) / 2);
}

static void play_melody(const char *note) {
  if (note[0] == '.') return;
  REG_SOUND1CNT_H = LEAD;
  REG_SOUND1CNT_X = SOUND_RESTART | pitch(note[1] - '0', semitone_of(note[0]));
}

static void play_chord(const Bar *chord) {
  const uint8_t arpeggio[] = {0, chord->minor ? 3 : 4, 7, SEMITONES};
  unsigned root = semitone_of(chord->root);
  REG_SOUND2CNT_L = CHIME;
  REG_SOUND2CNT_H = SOUND_RESTART | pitch(4, root + arpeggio[step % COUNT_OF(arpeggio)]);
  if (step % 2) return;
  REG_SOUND3CNT_H = BASS_VOLUME | BASS_LENGTH;
  REG_SOUND3CNT_X = SOUND_RESTART | SOUND_LENGTH | pitch(step % 4 ? 4 : 3, root);
}

static void play_drum(char drum) {
  if (drum == 'K') mixer_play(SOUND_KICK);
  if (drum == 'S') mixer_play(SOUND_SNARE);
  if (drum != 'h' && drum != 'o') return;
  REG_SOUND4CNT_L = drum == 'h' ? CLOSED_HAT : OPEN_HAT;
  REG_SOUND4CNT_H = SOUND_RESTART | SOUND_LENGTH | 0x11;
}

void music_start(void) {
  enum { SECOND_BANK = 0x40, PLAY = 0x80, NO_SWEEP = 8 };
  static const uint32_t leaning_triangle[] = {0xEF9C4602, 0xBCCDDEFF, 0x6778899A, 0x01233445};
  REG_SOUND3CNT_L = SECOND_BANK;
  for (unsigned i = 0; i < COUNT_OF(leaning_triangle); i++) REG_WAVE_RAM(i) = leaning_triangle[i];
  REG_SOUND3CNT_L = PLAY;
  REG_SOUND1CNT_L = NO_SWEEP;
  REG_SOUNDCNT_L = 0xFF66;
}

void music_tick(void) {
  if (frames_to_wait--) return;
  frames_to_wait = FRAMES_PER_STEP - 1;
  play_melody(&bars[bar].melody[3 * step]);
  play_chord(&bars[bar]);
  play_drum(drums[step]);
  step = (step + 1) % STEPS_PER_BAR;
  if (!step) bar = (bar + 1) % COUNT_OF(bars);
}
