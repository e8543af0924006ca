/* What the generated code of the large ROM works on. */
#pragma once

enum { ACTOR_COUNT = 32, VARIABLE_COUNT = 256, SLOT_COUNT = 16 };

typedef struct Actor {
  unsigned x, y, flags;
  unsigned short timer, health;
  short speed;
  unsigned char state, kind;
  signed char facing;
  unsigned char slots[SLOT_COUNT];
  struct Actor *other;
} Actor;

typedef unsigned Handler(Actor *actor, unsigned a, unsigned b);

/* The handlers of one generated file. */
typedef struct {
  Handler *const *handlers;
  unsigned count;
} Scene;

extern unsigned variables[VARIABLE_COUNT];
extern const Scene *const scenes[];
extern const unsigned scene_count;
