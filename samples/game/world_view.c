#include "samples/game/sprites.h"
#include "samples/game/world.h"

static void draw_actor(const Actor *actor) {
  static const uint8_t wing_beat[] = {0, 1, 2, 1};
  int x = actor->x / ONE;
  int y = actor->y / ONE;
  unsigned style = actor->flash ? STYLE_FLASHING : 0;
  switch (actor->kind) {
  case BAT: sprite_add(PICTURE_BAT, wing_beat[actor->phase / 8 % COUNT_OF(wing_beat)], x, y, style); break;
  case MINE: sprite_add(PICTURE_MINE, actor->age / 16, x, y, style); break;
  case SPARK: sprite_add(PICTURE_SPARK, actor->age / 4, x, y, style); break;
  case COIN: sprite_add(PICTURE_COIN, actor->phase / 8, x, y, style); break;
  case HEART: sprite_add(PICTURE_HEART, 0, x, y, actor->age % 16 < 4 ? STYLE_FLASHING : 0); break;
  case BLAST: sprite_add(PICTURE_BLAST, actor->age * BLAST_FRAMES / BLAST_TIME, x, y, STYLE_GLOWING); break;
  case SHOT: sprite_add(PICTURE_SHOT, 0, x, y, style); break;
  case NOBODY: break;
  }
}

void world_draw(void) {
  const Player *player = &world.player;
  if (player->health > 0 && player->shield % 8 < 5) {
    int bob = sine(4 * world.time) / (ONE * 2 / 3);
    sprite_add(PICTURE_PLANE, world.time / 4, player->x / ONE, player->y / ONE + bob, 0);
  }
  for (unsigned i = 0; i < MAX_ACTORS; i++) draw_actor(&world.actors[i]);
  for (unsigned i = 0; i < MAX_SHOTS; i++) draw_actor(&world.shots[i]);
}
