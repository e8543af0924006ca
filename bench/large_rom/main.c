/* The main loop of the large ROM. Like a long game, it stays in one scene for a while, so a short run sees little of
 * its code. The backdrop shows a checksum of what the handlers return. */
#include "game.h"

#define DISPCNT (*(volatile unsigned short *)0x4000000)
#define VCOUNT (*(volatile unsigned short *)0x4000006)
#define BACKDROP (*(volatile unsigned short *)0x5000000)

enum { VBLANK_LINE = 160, FRAMES_PER_SCENE = 120 };

unsigned variables[VARIABLE_COUNT];
static Actor actors[ACTOR_COUNT];

/* The cartridge header, with no logo, and the step into Thumb. */
__asm__(".pushsection .header, \"ax\"\n.arm\n.global _start\n_start: b 1f\n"
        ".org 0xA0\n.ascii \"LARGE ROM\"\n.org 0xB2\n.byte 0x96\n.org 0xC0\n"
        "1: ldr r0, =main\nbx r0\n.pool\n.thumb\n.popsection");

static unsigned play_frame(const Scene *scene, unsigned sum) {
  for (unsigned i = 0; i < ACTOR_COUNT; i++) {
    sum = sum * 1664525 + 1013904223;
    sum ^= scene->handlers[(sum >> 16) * scene->count >> 16](&actors[i], sum >> 8, i);
  }
  return sum;
}

int main(void) {
  DISPCNT = 0;
  for (unsigned i = 0; i < ACTOR_COUNT; i++) actors[i].other = &actors[(i + 1) % ACTOR_COUNT];
  for (unsigned sum = 1, scene = 0;; scene = scene + 1 < scene_count ? scene + 1 : 0) {
    for (unsigned frame = 0; frame < FRAMES_PER_SCENE; frame++) {
      sum = play_frame(scenes[scene], sum);
      while (VCOUNT != VBLANK_LINE) continue;
      BACKDROP = sum >> 16;
    }
  }
}
