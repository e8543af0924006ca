/* VRAM has no wait states, so a game that has filled IWRAM keeps code among its sprites' tiles. */
#include "samples/habits/rounds.h"

#define PLACE (OBJ_VRAM + 0x3000)

typedef uint32_t Routine(uint32_t value);
Routine triangle, square_and_offset;
extern const char triangle_end[], square_and_offset_end[];

static Routine *install(Routine *routine, const char *end) {
  const char *code = CODE_OF(routine);
  dma_start(3, code, PLACE, (uint32_t)(end - code) / 2);
  return (Routine *)((uintptr_t)PLACE | ((uintptr_t)routine & 1));
}

static void round(uint32_t number) {
  for (unsigned i = 0; i < 8; i++, number = scramble(number)) {
    uint32_t count = number >> 24;
    check(install(triangle, triangle_end)(count) == count * (count + 1) / 2);
    check(install(square_and_offset, square_and_offset_end)(number) == number * number + 0x12345678);
  }
}

int main(void) {
  REG_DISPCNT = DISPCNT_BG0 | DISPCNT_OBJ;
  play_rounds(round);
}
