/* A mod of the sample game: points count double, and the plane cannot be hurt.
 *
 *   gbaot run build/samples/game.elf --hooks examples/easy_mode.c
 */
#include <gbaot/hooks.h>
#include <inttypes.h>
#include <stdio.h>

/* The game's void add_score(unsigned points) takes its argument in r0. */
static void double_the_points(gbaot_machine *machine) {
  gbaot_set_register(machine, 0, 2 * gbaot_get_register(machine, 0));
}

static void shrug_it_off(gbaot_machine *machine) { printf("frame %" PRIu64 ": no harm done\n", gbaot_frames(machine)); }
static void announce_coin(gbaot_machine *machine) { printf("frame %" PRIu64 ": a coin\n", gbaot_frames(machine)); }

GBAOT_HOOK(GBAOT_BEFORE, "add_score", double_the_points);
GBAOT_HOOK(GBAOT_INSTEAD, "hurt_player", shrug_it_off);
GBAOT_HOOK(GBAOT_AFTER, "collect_coin", announce_coin);
