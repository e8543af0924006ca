#include "samples/game/world.h"

enum { HOME_X = 52 * ONE, DANGER_X = 44 * ONE, DANGER_Y = 16 * ONE, FIRING_RANGE = 140 * ONE, SLACK = 4 * ONE };

static bool threatens(const Actor *actor, const Player *player) {
  int ahead = actor->x - player->x;
  return is_harmful(actor) && ahead > -DANGER_Y && ahead < DANGER_X && absolute(actor->y - player->y) < DANGER_Y;
}

static unsigned head_for(int distance, unsigned less, unsigned more) {
  if (absolute(distance) < SLACK) return 0;
  return distance < 0 ? less : more;
}

/* Dodges what is close; otherwise lines up with the nearest enemy or prize ahead. */
unsigned autopilot_keys(void) {
  const Player *player = &world.player;
  const Actor *target = NULL;
  unsigned trigger = 0;
  for (const Actor *actor = world.actors; actor < world.actors + MAX_ACTORS; actor++) {
    if (threatens(actor, player)) return KEY_A | KEY_LEFT | (actor->y > player->y ? KEY_UP : KEY_DOWN);
    if (actor->x < player->x + (is_prize(actor) ? 0 : DANGER_X) || !(is_enemy(actor) || is_prize(actor))) continue;
    if (is_enemy(actor) && actor->x - player->x < FIRING_RANGE) trigger = KEY_A;
    if (!target || actor->x < target->x) target = actor;
  }
  int height = target ? target->y : SCREEN_HEIGHT / 2 * ONE;
  return trigger | head_for(HOME_X - player->x, KEY_LEFT, KEY_RIGHT) | head_for(height - player->y, KEY_UP, KEY_DOWN);
}
