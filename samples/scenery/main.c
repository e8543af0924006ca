/* A new random picture in every frame, so that hashes compare all the pixel kernels of two targets. */
#include "samples/kit/kit.h"

enum { VRAM_HALFWORDS = 0xC000, PALETTE_HALFWORDS = 512, SPRITES = 128, MATRICES = 32, MODES = 6, ONE = 256 };

static uint32_t seed = 1;

static uint32_t random_below(uint32_t bound) {
  seed = seed * 1664525 + 1013904223;
  return (seed >> 16) * bound >> 16;
}

static uint16_t random_bits(void) { return (uint16_t)random_below(1 << 16); }
static int32_t random_within(int32_t reach) { return (int32_t)random_below(2 * reach + 1) - reach; }

/* The kernels have ways of their own for steps of nothing, of a pixel, and of less. */
static uint16_t random_step(void) {
  static const int16_t reaches[] = {0, ONE / 8, ONE / 2, ONE, ONE, 3 * ONE};
  unsigned kind = random_below(7);
  return (uint16_t)(kind < 6 ? random_within(reaches[kind]) : ONE);
}

static void scatter_backgrounds(void) {
  for (unsigned layer = 0; layer < 4; layer++) {
    REG_BGCNT(layer) = random_bits();
    REG_BGHOFS(layer) = random_bits();
    REG_BGVOFS(layer) = random_bits();
  }
  for (unsigned layer = 2; layer < 4; layer++) {
    REG_BGPA(layer) = random_step();
    REG_BGPB(layer) = random_step();
    REG_BGPC(layer) = random_step();
    REG_BGPD(layer) = random_step();
    REG_BGX(layer) = (uint32_t)(random_within(128) + 64) * ONE + random_below(ONE);
    REG_BGY(layer) = (uint32_t)(random_within(96) + 48) * ONE + random_below(ONE);
  }
}

static void scatter_sprites(void) {
  enum { HIDDEN = 0x200 };
  for (unsigned sprite = 0; sprite < SPRITES; sprite++) {
    OAM[4 * sprite] = random_below(4) ? HIDDEN : random_bits();
    OAM[4 * sprite + 1] = random_bits();
    OAM[4 * sprite + 2] = random_bits();
  }
  for (unsigned word = 0; word < 4 * MATRICES; word++) OAM[4 * word + 3] = random_step();
}

static void scatter_effects(void) {
  for (unsigned window = 0; window < 2; window++) {
    REG_WINH(window) = random_bits();
    REG_WINV(window) = random_bits();
  }
  REG_WININ = random_bits();
  REG_WINOUT = random_bits() | LAYER_BG2;
  REG_MOSAIC = random_bits();
  REG_BLDCNT = random_below(2) ? random_bits() : 0;
  REG_BLDALPHA = random_bits();
  REG_BLDY = random_below(20);
}

int main(void) {
  enum { PAGE = 1 << 4, LAYERS = DISPCNT_BG0 | DISPCNT_BG1 | DISPCNT_BG3 | DISPCNT_OBJ };
  const uint16_t windows = DISPCNT_WIN0 | DISPCNT_WIN1 | DISPCNT_OBJ_WIN;
  REG_WAITCNT = WAITCNT_FAST;
  for (unsigned i = 0; i < VRAM_HALFWORDS; i++) VRAM[i] = random_below(3) ? random_bits() : 0;
  for (unsigned i = 0; i < PALETTE_HALFWORDS; i++) BG_PALETTE[i] = random_bits();
  irq_enable(IRQ_VBLANK, 0);
  for (;;) {
    bios_vblank_intr_wait();
    uint16_t chosen = PAGE | DISPCNT_OBJ_1D | LAYERS | (random_below(2) ? windows : 0);
    REG_DISPCNT = random_below(MODES) | DISPCNT_BG2 | (random_bits() & chosen);
    scatter_backgrounds();
    scatter_effects();
    scatter_sprites();
  }
}
