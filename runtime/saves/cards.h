/* e-Reader cards from .raw and .bin files, and the queue in which they wait to be scanned. */
#pragma once

#include "hw/gba.h"
#include "runtime/support/alloc.h"
#include "runtime/support/error.h"

/* All zeros is an empty queue. */
typedef struct {
  VECTOR(Strip) strips;
  size_t next;
} Cards;

/* Adds the strips of a file; their kind shows by its size. `name` is for messages. */
bool cards_decode(Cards *cards, const char *name, const uint8_t *data, size_t size, Error *error);
bool cards_read(Cards *cards, const char *path, Error *error);
void cards_free(Cards *cards);

/* Call it before every frame: the next strip goes into the slot when that is free. */
void cards_feed(Cards *cards, Gba *gba);
