/* Afterglow: fly over a lake at sunset, shoot the bats and mines, and collect coins for more guns. */
#include "samples/game/mixer.h"
#include "samples/game/music.h"
#include "samples/game/save.h"
#include "samples/game/scenery.h"
#include "samples/game/sprites.h"
#include "samples/game/text.h"
#include "samples/game/world.h"

enum { DEMO_SEED = 7, LETTER_SPACING = 21, GAME_OVER_PAUSE = 60, GAME_OVER_TIME = 360 };
enum { BELOW_STATUS = 20, BELOW_TITLE = 56 };

typedef enum { TITLE, PLAYING, PAUSED, GAME_OVER } Screen;

static Screen screen;
static unsigned screen_time;
static unsigned high_score;
static bool is_record;
static volatile bool frame_is_ready;

static void change_screen(Screen next) {
  screen = next;
  screen_time = 0;
}

static void start_game(void) {
  world_start(screen_time, BELOW_STATUS);
  is_record = false;
  change_screen(PLAYING);
}

/* A record is saved as it is made, so that switching off in mid-flight does not lose it. */
static void keep_record(void) {
  if (world.score <= high_score) return;
  high_score = world.score;
  is_record = true;
  high_score_save(high_score);
}

static void update(unsigned held, unsigned pressed) {
  screen_time++;
  switch (screen) {
  case TITLE:
    world.player.health = MAX_HEALTH;
    world_update(autopilot_keys());
    if (pressed & (KEY_START | KEY_A)) start_game();
    break;
  case PLAYING:
    world_update(held);
    keep_record();
    if (pressed & KEY_START) change_screen(PAUSED);
    if (world.player.health <= 0) change_screen(GAME_OVER);
    break;
  case PAUSED:
    if (pressed & KEY_START) change_screen(PLAYING);
    break;
  case GAME_OVER:
    world_update(0);
    keep_record();
    if (screen_time > GAME_OVER_PAUSE && pressed & KEY_START) start_game();
    if (screen_time < GAME_OVER_TIME) break;
    world_start(DEMO_SEED, BELOW_TITLE);
    change_screen(TITLE);
    break;
  }
}

/* The letters drop in one after another, and then ride a wave. */
static void draw_title(void) {
  enum { LETTERS = sizeof GAME_TITLE - 1 };
  for (int letter = 0; letter < LETTERS; letter++) {
    int fall = clamp(16 + 3 * letter - (int)screen_time, 0, 16);
    int y = 30 + sine(3 * screen_time - 20 * letter) / (ONE / 3) - fall * fall / 4;
    sprite_add(PICTURE_TITLE, letter, SCREEN_WIDTH / 2 + (2 * letter + 1 - LETTERS) * LETTER_SPACING / 2, y, 0);
  }
  if (screen_time % 64 < 52) text_put_centred(18, "PRESS  START", TEXT_WHITE);
}

static void draw_status(void) {
  static const char *const multipliers[] = {"", "X2", "X3"};
  text_put_score(1, 0, world.score, TEXT_WHITE);
  text_put(8, 0, multipliers[player_power() - 1], TEXT_GOLD);
  text_put(20, 0, "HI", TEXT_GOLD);
  text_put_score(23, 0, high_score, TEXT_GOLD);
  for (int i = 0; i < MAX_HEALTH; i++) sprite_add(PICTURE_HEART, i >= world.player.health, 111 + 10 * i, 7, 0);
}

static void draw(void) {
  sprites_begin();
  text_begin();
  draw_status();
  if (screen == TITLE) draw_title();
  if (screen == PLAYING && world.time < 150) text_put_centred(18, "PAD TO FLY   A TO FIRE", TEXT_WHITE);
  if (screen == PAUSED) text_put_centred(4, "PAUSED", TEXT_WHITE);
  if (screen == GAME_OVER) text_put_centred(3, "GAME  OVER", TEXT_WHITE);
  if (screen == GAME_OVER && is_record) text_put_centred(5, "NEW HIGH SCORE", TEXT_GOLD);
  world_draw();
}

static void on_vblank(void) {
  mixer_swap();
  scenery_show();
  if (frame_is_ready) {
    sprites_show();
    text_show();
    REG_DISPCNT = DISPCNT_OBJ_1D | DISPCNT_BG0 | DISPCNT_BG1 | DISPCNT_BG2 | DISPCNT_BG3 | DISPCNT_OBJ;
    frame_is_ready = false;
  }
  music_tick();
  mixer_mix();
}

int main(void) {
  REG_WAITCNT = WAITCNT_FAST;
  REG_DISPCNT = 0;
  scenery_paint();
  sprites_paint();
  text_paint();
  mixer_start();
  music_start();
  high_score = high_score_load();
  world_start(DEMO_SEED, BELOW_TITLE);
  irq_enable(IRQ_VBLANK, on_vblank);
  unsigned held = 0;
  for (unsigned distance = 0;; distance += screen != PAUSED) {
    unsigned before = held;
    held = keys_held();
    update(held, held & ~before);
    draw();
    scenery_update(distance);
    frame_is_ready = true;
    bios_vblank_intr_wait();
  }
}
