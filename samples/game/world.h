/* The rules: a plane, what it shoots, what it must dodge, and what it collects. Positions are centres, in ONEths of a
 * pixel. */
#pragma once

#include "samples/game/maths.h"

enum { MAX_ACTORS = 40, MAX_SHOTS = 12, MAX_HEALTH = 3, BLAST_TIME = 24 };

typedef enum { NOBODY, BAT, MINE, SPARK, COIN, HEART, BLAST, SHOT } ActorKind;

typedef struct {
  ActorKind kind;
  int x, y;
  int speed_x, speed_y;
  int sway;       /* how fast it weaves up and down */
  unsigned age;   /* in frames */
  unsigned phase; /* of the weaving */
  int health;
  unsigned flash; /* frames for which it is drawn white */
} Actor;

typedef struct {
  int x, y;
  int speed_x, speed_y;
  int health;
  unsigned shield; /* frames for which it cannot be hurt */
  unsigned reload;
  unsigned coins; /* since it was last hurt; they buy more guns, and multiply the score */
} Player;

typedef struct {
  Player player;
  Actor actors[MAX_ACTORS];
  Actor shots[MAX_SHOTS];
  int ceiling; /* in pixels: nothing flies higher */
  unsigned score;
  unsigned time;
  unsigned wave;
  unsigned next_wave; /* the time at which it comes */
} World;

extern World world;

void world_start(uint32_t seed, int ceiling);
void world_update(unsigned keys);

static inline bool is_enemy(const Actor *actor) { return actor->kind == BAT || actor->kind == MINE; }
static inline bool is_harmful(const Actor *actor) { return is_enemy(actor) || actor->kind == SPARK; }
static inline bool is_prize(const Actor *actor) { return actor->kind == COIN || actor->kind == HEART; }

/* 1 to 3: the number of guns, and what points are multiplied by. */
static inline int player_power(void) { return clamp((int)world.player.coins / 8 + 1, 1, 3); }

/* These stay functions of their own, so that hooks can attach to them. */
void add_score(unsigned points);
void hurt_player(void);
void collect_coin(void);

/* Adds the world's sprites to the next frame. */
void world_draw(void);
/* The keys that a fair player would hold now. */
unsigned autopilot_keys(void);
