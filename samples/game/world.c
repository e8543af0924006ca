#include "samples/game/world.h"

#include "samples/game/mixer.h"

enum {
  SKY_BOTTOM = 140,
  ENTRANCE = SCREEN_WIDTH + 12,
  THRUST = ONE / 2,
  RELOAD_TIME = 11,
  SHIELD_TIME = 100,
  MINE_RELOAD_TIME = 128,
  MAX_SCORE = 999999,
};

World world;

NOINLINE void add_score(unsigned points) {
  world.score += points;
  if (world.score > MAX_SCORE) world.score = MAX_SCORE;
}

NOINLINE void hurt_player(void) {
  world.player.health--;
  world.player.coins = 0;
  world.player.shield = SHIELD_TIME;
  mixer_play(SOUND_HURT);
}

NOINLINE void collect_coin(void) {
  world.player.coins++;
  add_score(50 * player_power());
}

/* When every place is taken, the newcomer is dropped. */
static void place(Actor *actors, unsigned count, const Actor *newcomer) {
  for (unsigned i = 0; i < count; i++) {
    if (actors[i].kind != NOBODY) continue;
    actors[i] = *newcomer;
    return;
  }
}

static void spawn(const Actor *actor) { place(world.actors, MAX_ACTORS, actor); }

static void spawn_file(ActorKind kind, int count, int spacing, int speed, int sway) {
  Actor actor = {kind, ENTRANCE * ONE, random_between(world.ceiling + 24, SKY_BOTTOM - 24) * ONE, -speed, .sway = sway};
  actor.health = kind == MINE ? 4 : 1;
  for (int i = 0; i < count; i++, actor.x += spacing * ONE, actor.phase -= TURN / 8) {
    Actor member = actor;
    member.y += sway * sine(actor.phase) / 24;
    spawn(&member);
  }
}

/* Waves come sooner, faster and larger as the game goes on. */
static void spawn_wave(void) {
  static const ActorKind order[] = {BAT, COIN, BAT, MINE, BAT, COIN, MINE};
  int level = clamp((int)world.wave / (int)COUNT_OF(order), 0, 10);
  ActorKind kind = order[world.wave++ % COUNT_OF(order)];
  if (kind == BAT) spawn_file(BAT, 5 + level / 4, 20, ONE * 5 / 4 + level * ONE / 8, random_between(ONE / 2, 2 * ONE));
  if (kind == COIN) spawn_file(COIN, 5, 16, ONE * 5 / 4, ONE);
  for (int i = 0; kind == MINE && i <= level / 3; i++) spawn_file(MINE, 1, 0, ONE / 2 + i * ONE / 4, ONE / 4);
  world.next_wave = world.time + 90 - 5 * level;
}

static void fire_guns(const Player *player) {
  int guns = player_power();
  for (int gun = 0; gun < guns; gun++) {
    int offset = 2 * gun + 1 - guns;
    Actor shot = {SHOT, player->x + 14 * ONE, player->y + (1 + 2 * offset) * ONE, 5 * ONE, .speed_y = offset * ONE / 4};
    place(world.shots, MAX_SHOTS, &shot);
  }
  mixer_play(SOUND_SHOT);
}

static int steer(int speed, unsigned keys, unsigned less, unsigned more) {
  return speed * 3 / 4 + (keys & more ? THRUST : 0) - (keys & less ? THRUST : 0);
}

static void update_player(Player *player, unsigned keys) {
  player->speed_x = steer(player->speed_x, keys, KEY_LEFT, KEY_RIGHT);
  player->speed_y = steer(player->speed_y, keys, KEY_UP, KEY_DOWN);
  player->x = clamp(player->x + player->speed_x, 16 * ONE, (SCREEN_WIDTH - 16) * ONE);
  player->y = clamp(player->y + player->speed_y, world.ceiling * ONE, SKY_BOTTOM * ONE);
  if (player->shield) player->shield--;
  if (player->reload) {
    player->reload--;
  } else if (keys & (KEY_A | KEY_B)) {
    player->reload = RELOAD_TIME;
    fire_guns(player);
  }
}

static void move(Actor *actor) {
  actor->x += actor->speed_x;
  actor->y += actor->speed_y + actor->sway * sine(actor->phase + TURN / 4) / (2 * ONE);
  actor->phase += 2;
  actor->age++;
  if (actor->flash) actor->flash--;
  bool gone = actor->x < -16 * ONE || (actor->speed_x >= 0 && actor->x > ENTRANCE * ONE) ||
              absolute(actor->y - SCREEN_HEIGHT / 2 * ONE) > SCREEN_HEIGHT * ONE;
  if (gone || (actor->kind == BLAST && actor->age == BLAST_TIME)) actor->kind = NOBODY;
}

static bool is_within(const Actor *actor, int x, int y, int reach_x, int reach_y) {
  return absolute(actor->x - x) < reach_x * ONE && absolute(actor->y - y) < reach_y * ONE;
}

static void explode(Actor *actor) {
  *actor = (Actor){BLAST, actor->x, actor->y, .speed_x = -ONE / 2};
  mixer_play(SOUND_BLAST);
}

static void shoot_down(Actor *enemy) {
  add_score((enemy->kind == MINE ? 300 : 100) * player_power());
  ActorKind prize = world.player.health < MAX_HEALTH ? HEART : COIN;
  if (enemy->kind == MINE) spawn(&(Actor){prize, enemy->x, enemy->y, -ONE, .sway = ONE / 2});
  explode(enemy);
}

static void meet_shots(Actor *enemy) {
  for (Actor *shot = world.shots; shot < world.shots + MAX_SHOTS && is_enemy(enemy); shot++) {
    if (shot->kind == NOBODY || !is_within(enemy, shot->x, shot->y, 10, 9)) continue;
    shot->kind = NOBODY;
    enemy->flash = 3;
    if (!--enemy->health) shoot_down(enemy);
  }
}

static void meet_player(Actor *actor, Player *player) {
  if (is_prize(actor) && is_within(actor, player->x, player->y, 18, 14)) {
    if (actor->kind == COIN) collect_coin();
    if (actor->kind == HEART && player->health < MAX_HEALTH) player->health++;
    actor->kind = NOBODY;
    mixer_play(SOUND_COIN);
  } else if (is_harmful(actor) && !player->shield && is_within(actor, player->x, player->y, 13, 8)) {
    explode(actor);
    hurt_player();
  }
}

static void fire_spark(const Actor *mine, const Player *target) {
  int across = (target->x - mine->x) / ONE;
  int down = (target->y - mine->y) / ONE;
  int distance = (int)bios_sqrt(across * across + down * down) + 1;
  int speed = ONE * 3 / 2;
  spawn(&(Actor){SPARK, mine->x, mine->y, across * speed / distance, .speed_y = down * speed / distance});
}

static void update_actor(Actor *actor) {
  move(actor);
  if (actor->x < SCREEN_WIDTH * ONE) meet_shots(actor);
  if (world.player.health <= 0) return;
  meet_player(actor, &world.player);
  if (actor->kind == MINE && actor->age % MINE_RELOAD_TIME == MINE_RELOAD_TIME / 2) fire_spark(actor, &world.player);
}

void world_start(uint32_t seed, int ceiling) {
  random_seed(seed);
  memset(&world, 0, sizeof world);
  world.ceiling = ceiling;
  world.player = (Player){.x = 48 * ONE, .y = 80 * ONE, .health = MAX_HEALTH};
}

void world_update(unsigned keys) {
  if (world.time++ == world.next_wave) spawn_wave();
  if (world.player.health > 0) update_player(&world.player, keys);
  for (Actor *shot = world.shots; shot < world.shots + MAX_SHOTS; shot++) {
    if (shot->kind != NOBODY) move(shot);
  }
  for (Actor *actor = world.actors; actor < world.actors + MAX_ACTORS; actor++) {
    if (actor->kind != NOBODY) update_actor(actor);
  }
}
