#include "tests/cart/oracle.h"

#include "runtime/support/alloc.h"
#include "samples/kit/verdict.h"

#include <mgba/flags.h>

#include <mgba-util/vfs.h>
#include <mgba/core/cheats.h>
#include <mgba/core/core.h>
#include <mgba/core/log.h>
#include <mgba/gba/core.h>
#include <mgba/gba/interface.h>

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

enum { MAX_FRAMES = 300, OUTPUT_SIZE = 1024 };

/* libmgba may take a smaller image for a multiboot program. */
enum { SMALLEST_CARTRIDGE = 0x80000 };

struct Oracle {
  struct mCore *core;
  struct mLogger logger;
  struct mRTCSource clock;
  struct mRotationSource rotation;
  struct GBALuminanceSource light;
  struct mRumble rumble;
  Sensors sensors;
  bool has_rumbled;
  char output[OUTPUT_SIZE];
  color_t pixels[SCREEN_WIDTH * SCREEN_HEIGHT];
};

#define OWNER(pointer, member) ((Oracle *)((char *)(pointer) - offsetof(Oracle, member)))

__attribute__((format(printf, 4, 0))) static void keep_line(struct mLogger *logger, int category, enum mLogLevel level,
                                                            const char *format, va_list arguments) {
  (void)level;
  if (category != mLogCategoryById("gba.debug")) return;
  char *output = OWNER(logger, logger)->output;
  char line[OUTPUT_SIZE];
  (void)vsnprintf(line, sizeof line, format, arguments);
  (void)snprintf(output + strlen(output), OUTPUT_SIZE - strlen(output), "%s\n", line);
}

static time_t read_clock(struct mRTCSource *source) {
  Oracle *oracle = OWNER(source, clock);
  return oracle->sensors.power_on_time +
         (int64_t)oracle->core->frameCounter(oracle->core) * CYCLES_PER_FRAME / CYCLES_PER_SECOND;
}

static void sample_rotation(struct mRotationSource *source) { (void)source; }
static int32_t read_tilt_x(struct mRotationSource *source) { return OWNER(source, rotation)->sensors.tilt_x * 0x10000; }
static int32_t read_tilt_y(struct mRotationSource *source) { return OWNER(source, rotation)->sensors.tilt_y * 0x10000; }
static int32_t read_gyro(struct mRotationSource *source) { return OWNER(source, rotation)->sensors.gyro * 0x10000; }
static void sample_light(struct GBALuminanceSource *source) { (void)source; }
static uint8_t read_light(struct GBALuminanceSource *source) { return OWNER(source, light)->sensors.light; }
static void set_rumble(struct mRumble *rumble, int on) { OWNER(rumble, rumble)->has_rumbled |= on != 0; }

Oracle *oracle_open(const Game *game, const char *save_path) {
  Oracle *oracle = alloc_zeroed(1, sizeof *oracle);
  struct mCore *core = oracle->core = GBACoreCreate();
  oracle->logger.log = keep_line;
  oracle->clock.unixTime = read_clock;
  oracle->rotation = (struct mRotationSource){sample_rotation, read_tilt_x, read_tilt_y, read_gyro};
  oracle->light = (struct GBALuminanceSource){sample_light, read_light};
  oracle->rumble.setRumble = set_rumble;
  mLogSetDefaultLogger(&oracle->logger);
  assert_true(core->init(core));
  mCoreInitConfig(core, NULL);
  core->setVideoBuffer(core, oracle->pixels, SCREEN_WIDTH);
  struct VFile *rom = VFileMemChunk(game->rom, game->rom_size);
  if (game->rom_size < SMALLEST_CARTRIDGE) rom->truncate(rom, SMALLEST_CARTRIDGE);
  assert_true(core->loadROM(core, rom));
  if (save_path) assert_true(core->loadSave(core, VFileOpen(save_path, O_CREAT | O_RDWR)));
  mCoreSetRTC(core, &oracle->clock);
  core->setPeripheral(core, mPERIPH_ROTATION, &oracle->rotation);
  core->setPeripheral(core, mPERIPH_RUMBLE, &oracle->rumble);
  core->setPeripheral(core, mPERIPH_GBA_LUMINANCE, &oracle->light);
  core->reset(core);
  return oracle;
}

void oracle_close(Oracle *oracle) {
  mCoreConfigDeinit(&oracle->core->config);
  oracle->core->deinit(oracle->core);
  mLogSetDefaultLogger(NULL);
  free(oracle);
}

void oracle_set_sensors(Oracle *oracle, Sensors sensors) { oracle->sensors = sensors; }

void oracle_insert_card(Oracle *oracle, const uint8_t *data, size_t size) {
  GBACartEReaderQueueCard(oracle->core->board, data, size);
}

void oracle_add_cheat(Oracle *oracle, const char *lines, int device) {
  struct mCheatDevice *cheats = oracle->core->cheatDevice(oracle->core);
  struct mCheatSet *set = cheats->createSet(cheats, "cheat");
  char *copy = alloc_format("%s", lines);
  char *rest = copy;
  for (const char *line; (line = strsep(&rest, "\n"));)
    if (*line && !mCheatAddLine(set, line, device)) fail_msg("libmgba refuses %s", line);
  free(copy);
  mCheatAddSet(cheats, set);
}

void oracle_run(Oracle *oracle, unsigned frames) {
  while (frames--) oracle->core->runFrame(oracle->core);
}

uint32_t oracle_read(Oracle *oracle, uint32_t address) { return oracle->core->busRead32(oracle->core, address); }

void oracle_write(Oracle *oracle, uint32_t address, uint32_t value) {
  oracle->core->busWrite32(oracle->core, address, value);
}

uint32_t oracle_report(Oracle *oracle, unsigned index) { return oracle_read(oracle, REPORT_ADDRESS + 4 * index); }

void oracle_expect_pass(Oracle *oracle) {
  for (unsigned i = 0; i < MAX_FRAMES && !oracle_read(oracle, VERDICT_ADDRESS); i++) oracle_run(oracle, 1);
  uint32_t verdict = oracle_read(oracle, VERDICT_ADDRESS);
  if (verdict != VERDICT_PASS) fail_msg("under libmgba the sample fails at line %u (0: it does not finish)", verdict);
}

bool oracle_has_rumbled(const Oracle *oracle) { return oracle->has_rumbled; }
const char *oracle_output(const Oracle *oracle) { return oracle->output; }
