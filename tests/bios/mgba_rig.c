/* The rig on mGBA, with its own replacement BIOS. */
#include "tests/bios/rig.h"

#include <mgba/flags.h>

#include <mgba/core/core.h>
#include <mgba/core/log.h>
#include <mgba/gba/core.h>

static void ignore_log(struct mLogger *logger, int category, enum mLogLevel level, const char *format, va_list list) {
  (void)logger, (void)category, (void)level, (void)format, (void)list;
}

static uint16_t read_mgba(Rig *rig, uint32_t address) {
  struct mCore *core = rig->console;
  return (uint16_t)core->busRead16(core, address);
}

static void write_mgba(Rig *rig, uint32_t address, uint16_t value) {
  struct mCore *core = rig->console;
  core->busWrite16(core, address, value);
}

static void run_mgba(Rig *rig) {
  struct mCore *core = rig->console;
  core->runFrame(core);
}

static void close_mgba(Rig *rig) {
  struct mCore *core = rig->console;
  mCoreConfigDeinit(&core->config);
  core->deinit(core);
}

Rig rig_open_mgba(void) {
  static struct mLogger logger = {.log = ignore_log};
  mLogSetDefaultLogger(&logger);
  struct mCore *core = GBACoreCreate();
  assert_true(core->init(core));
  mCoreInitConfig(core, NULL);
  assert_true(mCoreLoadFile(core, SAMPLES_DIR "/bios_caller.gba"));
  core->reset(core);
  Rig rig = {read_mgba, write_mgba, run_mgba, close_mgba, core, NULL, false, 0};
  run_mgba(&rig);
  return rig;
}
