/* Seeded random scenes, with the mixture of empty, solid and ragged tiles and of plain and odd settings that games
 * have. */
#pragma once

#include "hw/ppu/pixels.h"

typedef struct {
  uint64_t seed;
  Lcd lcd;
  Latches latches;
  uint8_t video[VIDEO_SIZE];
} Scene;

uint32_t scene_random(Scene *scene, uint32_t limit);
void scene_generate(Scene *scene, uint64_t seed);
/* Changes one thing: a register, a colour, a sprite, a tile or a map entry. */
void scene_mutate(Scene *scene);
