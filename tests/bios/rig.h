/* Puts BIOS calls to a console that runs the bios_caller sample, through its memory alone. */
#pragma once

#include "samples/bios_caller/mailbox.h"
#include "tests/support/sample.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

enum {
  SWI_SOFT_RESET,
  SWI_REGISTER_RAM_RESET,
  SWI_HALT,
  SWI_STOP,
  SWI_INTR_WAIT,
  SWI_VBLANK_INTR_WAIT,
  SWI_DIV,
  SWI_DIV_ARM,
  SWI_SQRT,
  SWI_ARC_TAN,
  SWI_ARC_TAN2,
  SWI_CPU_SET,
  SWI_CPU_FAST_SET,
  SWI_CHECKSUM,
  SWI_BG_AFFINE_SET,
  SWI_OBJ_AFFINE_SET,
  SWI_BIT_UNPACK,
  SWI_LZ77_WRAM,
  SWI_LZ77_VRAM,
  SWI_HUFFMAN,
  SWI_RUN_LENGTH_WRAM,
  SWI_RUN_LENGTH_VRAM,
  SWI_UNFILTER_8_WRAM,
  SWI_UNFILTER_8_VRAM,
  SWI_UNFILTER_16,
  SWI_SOUND_BIAS,
  SWI_SOUND_INIT,
  SWI_SOUND_MODE,
  SWI_SOUND_MAIN,
  SWI_SOUND_VSYNC,
  SWI_SOUND_CHANNEL_CLEAR,
  SWI_MIDI_KEY,
  SWI_PLAYER_OPEN,
  SWI_PLAYER_START,
  SWI_PLAYER_STOP,
  SWI_PLAYER_CONTINUE,
  SWI_PLAYER_FADE_OUT,
  SWI_MULTIBOOT,
  SWI_HARD_RESET,
  SWI_CUSTOM_HALT,
  SWI_SOUND_VSYNC_OFF,
  SWI_SOUND_VSYNC_ON,
  SWI_SOUND_JUMP_LIST,
  SWI_COUNT,
};

/* Memory that the sample leaves alone. */
enum { SOURCE = EWRAM_BASE, TARGET = EWRAM_BASE + 0x20000, FAST_RAM = IWRAM_BASE + 0x2000, VIDEO_RAM = 0x06000000 };

enum { SET_FILL = 1 << 24, SET_WORDS = 1 << 26 };

typedef struct Rig Rig;
struct Rig {
  uint16_t (*read)(Rig *rig, uint32_t address);
  void (*write)(Rig *rig, uint32_t address, uint16_t value);
  void (*run_frame)(Rig *rig);
  void (*close)(Rig *rig);
  void *console;
  Machine *machine; /* of our own */
  bool noisy;
  unsigned slice; /* if not 0, our machine is paused this often */
};

typedef struct {
  uint32_t number, r0, r1, r2, r3;
} Request;

#define REQUEST(call, ...) ((Request){.number = (call), .r0 = __VA_ARGS__})

Rig rig_open(void);
Rig rig_open_mgba(void);

/* Sizes are rounded up to halfwords. */
void rig_put(Rig *rig, uint32_t address, const void *data, size_t size);
void rig_get(Rig *rig, uint32_t address, void *data, size_t size);
void rig_expect(Rig *rig, uint32_t address, const void *data, size_t size);
uint32_t rig_word(Rig *rig, uint32_t address);

/* Leaves a request in the mailbox. */
void rig_ask(Rig *rig, Request request);
/* Runs until the call has returned, and fails the test if it never does. */
Mailbox rig_finish(Rig *rig);
Mailbox rig_call(Rig *rig, Request request);

/* A cmocka test whose state is a Rig of our own. */
int rig_set_up(void **state);
int rig_tear_down(void **state);
#define RIG_TEST(test) cmocka_unit_test_setup_teardown(test, rig_set_up, rig_tear_down)
