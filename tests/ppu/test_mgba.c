/* Random scenes beside mGBA, which checks the reference's reading of the specification as much as the renderer. */
#include <mgba/flags.h>

#include <mgba-util/vfs.h>
#include <mgba/core/core.h>
#include <mgba/core/log.h>
#include <mgba/gba/core.h>
#include <stdlib.h>

#include "runtime/support/alloc.h"
#include "tests/ppu/console.h"
#include "tests/ppu/scene.h"

/* mGBA blends in eight bits, so its result can be a level away. */
enum { TOLERANCE = 1, ENDLESS_LOOP = (int)0xEAFFFFFE };

typedef struct {
  Gba *ours;
  struct mCore *theirs;
  color_t picture[SCREEN_HEIGHT][SCREEN_WIDTH];
  uint32_t rom[256];
  struct mLogger logger;
  Scene scene;
} Pair;

static void ignore_log(struct mLogger *logger, int category, enum mLogLevel level, const char *format, va_list values) {
  (void)logger, (void)category, (void)level, (void)format, (void)values;
}

static Pair *pair_create(Gba *ours) {
  Pair *pair = alloc_zeroed(1, sizeof *pair);
  pair->ours = ours;
  pair->rom[0] = ENDLESS_LOOP;
  pair->logger.log = ignore_log;
  mLogSetDefaultLogger(&pair->logger);
  struct mCore *core = pair->theirs = GBACoreCreate();
  assert_true(core->init(core));
  mCoreInitConfig(core, NULL);
  core->setVideoBuffer(core, pair->picture[0], SCREEN_WIDTH);
  assert_true(core->loadROM(core, VFileFromMemory(pair->rom, sizeof pair->rom)));
  core->opts.skipBios = true;
  core->reset(core);
  return pair;
}

static void pair_destroy(Pair *pair) {
  mCoreConfigDeinit(&pair->theirs->config);
  pair->theirs->deinit(pair->theirs);
  free(pair);
}

static void write_both(void *target, uint32_t address, uint16_t value) {
  Pair *pair = target;
  console_write(pair->ours, address, value);
  pair->theirs->busWrite16(pair->theirs, address, value);
}

/* These two take out the corners where mGBA 0.10 draws something else; only the other tests cover those. */
static void tame_registers(Lcd *lcd) {
  lcd->green_swap = 0;
  lcd->mosaic = 0;
  if ((lcd->dispcnt & DISPCNT_MODE) >= FIRST_BITMAP_MODE) lcd->dispcnt &= ~DISPCNT_OBJ_WINDOW;
  if (lcd->dispcnt & DISPCNT_OBJ_WINDOW) lcd->bldcnt = 0;
  if (lcd->dispcnt & DISPCNT_WIN0) lcd->dispcnt &= ~DISPCNT_WIN1;
  for (unsigned i = 0; i < BG_COUNT; i++) {

    /* No map or tile lies past the backgrounds' VRAM. */
    lcd->bgcnt[i] &= lcd->bgcnt[i] & BGCNT_256_COLORS ? ~0x100C : ~0x1004;
  }
}

static void tame_sprite(uint8_t *entry, size_t index, bool fades) {
  uint16_t attribute[3];
  memcpy(attribute, entry, sizeof attribute);
  if (index % 16 != 0) attribute[0] = 0x0200;                      /* too few to run out of cycles */
  if (fades || bit_set(attribute[0], 11)) attribute[0] &= ~0x0400; /* not semi-transparent */
  attribute[0] &= ~0x1080;                                         /* no mosaic, or wrapping at the bottom */
  attribute[2] &= ~0x011F;                                         /* tiles that do not wrap */
  memcpy(entry, attribute, sizeof attribute);
}

static void show_scene(Pair *pair, unsigned seed) {
  Scene *scene = &pair->scene;
  scene_generate(scene, seed);
  tame_registers(&scene->lcd);
  for (size_t i = 0; i < SPRITE_COUNT; i++)
    tame_sprite(scene->video + VIDEO_OAM + i * OAM_ENTRY_SIZE, i,
                bit_field(scene->lcd.bldcnt, 6, 2) >= EFFECT_BRIGHTEN);
  for (unsigned i = 0; i < AFFINE_BG_COUNT; i++) {
    memcpy(scene->lcd.affine[i].x, &scene->latches.origin[i].x, sizeof(int32_t));
    memcpy(scene->lcd.affine[i].y, &scene->latches.origin[i].y, sizeof(int32_t));
  }
  for (unsigned i = 0; i < WINDOW_COUNT; i++) {
    scene->lcd.winv[i].start = scene_random(scene, SCREEN_HEIGHT);
    scene->lcd.winv[i].end = scene_random(scene, SCREEN_HEIGHT);
  }
  console_show(scene, write_both, pair);
  console_draw_frame(pair->ours);
  for (int i = 0; i < 2; i++) pair->theirs->runFrame(pair->theirs);
}

static bool is_close(uint16_t ours, color_t theirs) {
  for (unsigned channel = 0; channel < 3; channel++)
    if (abs((int)bit_field(ours, 5 * channel, 5) - (int)bit_field(theirs, 8 * channel + 3, 5)) > TOLERANCE)
      return false;
  return true;
}

static void random_scenes_look_as_in_mgba(void **state) {
  Pair *pair = pair_create(*state);
  for (unsigned seed = 0; seed < 200; seed++) {
    show_scene(pair, seed);
    for (unsigned y = 0; y < SCREEN_HEIGHT; y++)
      for (unsigned x = 0; x < SCREEN_WIDTH; x++)
        if (!is_close(pair->ours->ppu.frame[y][x], pair->picture[y][x]))
          fail_msg("seed %u: pixel (%u, %u) differs", seed, x, y);
  }
  pair_destroy(pair);
}

int main(void) {
  const struct CMUnitTest tests[] = {CONSOLE_TEST(random_scenes_look_as_in_mgba)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
