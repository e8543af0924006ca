/* Overlays that the BIOS unpacks to one address. Their code is nowhere in the ROM as it runs. */
#include "samples/habits/rounds.h"

enum { UNROLLING = 4, TURNS = 50, BODY_SIZE = 6, CODE_SIZE = UNROLLING * BODY_SIZE + 6, LZ77 = 0x10 };

/* Thumb instructions. */
enum {
  LSLS_R2_R0_5 = 0x0142,
  LSRS_R2_R0_3 = 0x08C2,
  EORS_R0_R2 = 0x4050,
  ADDS_R0_R0_R2 = 0x1880,
  ADDS_R0_7 = 0x3007,
  MVNS_R0_R0 = 0x43C0,
  SUBS_R1_1 = 0x3901,
  BNE_TO_START = 0xD1F1,
  BX_LR = 0x4770,
};

#define BYTES(instruction) (instruction) & 0xFF, (instruction) >> 8
#define REPEAT(length, distance) ((length) - 3) << 4, (distance) - 1

/* A loop that runs r1 times, with its three instructions unrolled by a back-reference. A byte of flags leads each eight
 * items, and marks those that are references. */
// clang-format off
#define PACKED_LOOP(a, b, c) {                                                                          \
    LZ77, CODE_SIZE, 0, 0,                                                                              \
    0x02, BYTES(a), BYTES(b), BYTES(c), REPEAT((UNROLLING - 1) * BODY_SIZE, BODY_SIZE), SUBS_R1_1 & 0xFF, \
    0x00, SUBS_R1_1 >> 8, BYTES(BNE_TO_START), BYTES(BX_LR)}
// clang-format on

WORD_ALIGNED static const uint8_t packed_left[] = PACKED_LOOP(LSLS_R2_R0_5, EORS_R0_R2, ADDS_R0_7);
WORD_ALIGNED static const uint8_t packed_right[] = PACKED_LOOP(LSRS_R2_R0_3, ADDS_R0_R0_R2, MVNS_R0_R0);

WORD_ALIGNED static uint8_t in_iwram[CODE_SIZE];
WORD_ALIGNED EWRAM_BSS static uint8_t in_ewram[CODE_SIZE];

typedef uint32_t Loop(uint32_t value, unsigned turns);

static void round(uint32_t number) {
  for (unsigned i = 0; i < 8; i++, number = scramble(number)) {
    bool left = number >> 31;
    uint8_t *place = number >> 30 & 1 ? in_iwram : in_ewram;
    bios_lz77_to_wram(left ? packed_left : packed_right, place);
    uint32_t expected = number;
    for (unsigned step = 0; step < TURNS * UNROLLING; step++)
      expected = left ? (expected ^ expected << 5) + 7 : ~(expected + (expected >> 3));
    check(THUMB_AT(Loop, place)(number, TURNS) == expected);
  }
}

int main(void) { play_rounds(round); }
