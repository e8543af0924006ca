/* The console's memories and registers, by the specification's names. */
#pragma once

#include <stdint.h>

#define IO8(offset) (*(volatile uint8_t *)(0x04000000 + (offset)))
#define IO16(offset) (*(volatile uint16_t *)(0x04000000 + (offset)))
#define IO32(offset) (*(volatile uint32_t *)(0x04000000 + (offset)))

#define BG_PALETTE ((volatile uint16_t *)0x05000000)
#define OBJ_PALETTE ((volatile uint16_t *)0x05000200)
#define VRAM ((volatile uint16_t *)0x06000000)
#define OBJ_VRAM ((volatile uint16_t *)0x06010000)
#define OAM ((volatile uint16_t *)0x07000000)
#define SRAM ((volatile uint8_t *)0x0E000000)

/* What the BIOS keeps at the top of IWRAM. */
#define BIOS_IF (*(volatile uint16_t *)0x03007FF8)
#define BIOS_IRQ_VECTOR (*(volatile uintptr_t *)0x03007FFC)

#define RGB(red, green, blue) ((red) | (green) << 5 | (blue) << 10)

#define REG_DISPCNT IO16(0x000)
#define REG_DISPSTAT IO16(0x004)
#define REG_VCOUNT IO16(0x006)
#define REG_BGCNT(layer) IO16(0x008 + 2 * (layer))
#define REG_BGHOFS(layer) IO16(0x010 + 4 * (layer))
#define REG_BGVOFS(layer) IO16(0x012 + 4 * (layer))
#define REG_BGPA(layer) IO16(0x10 * (layer))
#define REG_BGPB(layer) IO16(0x10 * (layer) + 0x2)
#define REG_BGPC(layer) IO16(0x10 * (layer) + 0x4)
#define REG_BGPD(layer) IO16(0x10 * (layer) + 0x6)
#define REG_BGX(layer) IO32(0x10 * (layer) + 0x8)
#define REG_BGY(layer) IO32(0x10 * (layer) + 0xC)
#define REG_WINH(window) IO16(0x040 + 2 * (window))
#define REG_WINV(window) IO16(0x044 + 2 * (window))
#define REG_WININ IO16(0x048)
#define REG_WINOUT IO16(0x04A)
#define REG_MOSAIC IO16(0x04C)
#define REG_BLDCNT IO16(0x050)
#define REG_BLDALPHA IO16(0x052)
#define REG_BLDY IO16(0x054)

#define REG_SOUND1CNT_L IO16(0x060)
#define REG_SOUND1CNT_H IO16(0x062)
#define REG_SOUND1CNT_X IO16(0x064)
#define REG_SOUND2CNT_L IO16(0x068)
#define REG_SOUND2CNT_H IO16(0x06C)
#define REG_SOUND3CNT_L IO16(0x070)
#define REG_SOUND3CNT_H IO16(0x072)
#define REG_SOUND3CNT_X IO16(0x074)
#define REG_SOUND4CNT_L IO16(0x078)
#define REG_SOUND4CNT_H IO16(0x07C)
#define REG_SOUNDCNT_L IO16(0x080)
#define REG_SOUNDCNT_H IO16(0x082)
#define REG_SOUNDCNT_X IO16(0x084)
#define REG_SOUNDBIAS IO16(0x088)
#define REG_WAVE_RAM(word) IO32(0x090 + 4 * (word))
#define REG_FIFO_A IO32(0x0A0)
#define REG_FIFO_B IO32(0x0A4)

#define REG_DMASAD(channel) IO32(0x0B0 + 12 * (channel))
#define REG_DMADAD(channel) IO32(0x0B4 + 12 * (channel))
#define REG_DMACNT(channel) IO32(0x0B8 + 12 * (channel))
#define REG_DMACNT_H(channel) IO16(0x0BA + 12 * (channel))
#define REG_TMCNT_L(timer) IO16(0x100 + 4 * (timer))
#define REG_TMCNT_H(timer) IO16(0x102 + 4 * (timer))

#define REG_SIODATA32 IO32(0x120)
#define REG_SIOMULTI(machine) IO16(0x120 + 2 * (machine))
#define REG_SIOCNT IO16(0x128)
#define REG_SIOMLT_SEND IO16(0x12A)
#define REG_SIODATA8 IO16(0x12A)
#define REG_KEYINPUT IO16(0x130)
#define REG_KEYCNT IO16(0x132)
#define REG_RCNT IO16(0x134)

#define REG_IE IO16(0x200)
#define REG_IF IO16(0x202)
#define REG_WAITCNT IO16(0x204)
#define REG_IME IO16(0x208)
#define REG_HALTCNT IO8(0x301)

enum { SCREEN_WIDTH = 240, SCREEN_HEIGHT = 160, CYCLES_PER_FRAME = 280896 };

/* DISPCNT; the low bits are the mode. */
enum {
  DISPCNT_OBJ_1D = 1 << 6,
  DISPCNT_BLANK = 1 << 7,
  DISPCNT_BG0 = 1 << 8,
  DISPCNT_BG1 = 1 << 9,
  DISPCNT_BG2 = 1 << 10,
  DISPCNT_BG3 = 1 << 11,
  DISPCNT_OBJ = 1 << 12,
  DISPCNT_WIN0 = 1 << 13,
  DISPCNT_WIN1 = 1 << 14,
  DISPCNT_OBJ_WIN = 1 << 15,
};

enum { DISPSTAT_IN_VBLANK = 1 << 0, DISPSTAT_IN_HBLANK = 1 << 1 };

/* BGCNT; the low bits are the priority. */
#define BGCNT_TILES(block) ((block) << 2)
#define BGCNT_MAP(block) ((block) << 8)
#define BGCNT_SIZE(size) ((size) << 14)
enum { BGCNT_MOSAIC = 1 << 6, BGCNT_256_COLOURS = 1 << 7, BGCNT_WRAP = 1 << 13 };

/* BLDCNT: the upper layers, a mode, and the lower layers. */
enum {
  LAYER_BG0 = 1,
  LAYER_BG1 = 2,
  LAYER_BG2 = 4,
  LAYER_BG3 = 8,
  LAYER_OBJ = 16,
  LAYER_BACKDROP = 32,
  LAYER_ALL = 63
};
enum { BLEND_ALPHA = 1 << 6, BLEND_LIGHTEN = 2 << 6, BLEND_DARKEN = 3 << 6 };
#define BLEND_OVER(layers) ((layers) << 8)

enum { SOUND_ON = 1 << 7, SOUND_LENGTH = 1 << 14, SOUND_RESTART = 1 << 15 };

/* SOUNDCNT_H. */
enum {
  SOUND_PSG_FULL = 2,
  SOUND_A_FULL = 1 << 2,
  SOUND_B_FULL = 1 << 3,
  SOUND_A_RIGHT = 1 << 8,
  SOUND_A_LEFT = 1 << 9,
  SOUND_A_TIMER1 = 1 << 10,
  SOUND_A_RESET = 1 << 11,
  SOUND_B_RIGHT = 1 << 12,
  SOUND_B_LEFT = 1 << 13,
  SOUND_B_TIMER1 = 1 << 14,
  SOUND_B_RESET = 1 << 15,
};

/* DMACNT as a word; the low half is the count. */
enum {
  DMA_TO_DOWN = 1 << 21,
  DMA_TO_FIXED = 2 << 21,
  DMA_TO_RELOAD = 3 << 21,
  DMA_FROM_DOWN = 1 << 23,
  DMA_FROM_FIXED = 2 << 23,
  DMA_REPEAT = 1 << 25,
  DMA_WORDS = 1 << 26,
  DMA_AT_VBLANK = 1 << 28,
  DMA_AT_HBLANK = 2 << 28,
  DMA_AT_SPECIAL = 3 << 28,
  DMA_IRQ = 1 << 30,
};
#define DMA_ENABLE 0x80000000u

/* Restarts a channel. The barriers keep the compiler from moving plain accesses across the transfer. */
static inline void dma_start(unsigned channel, const volatile void *source, volatile void *destination,
                             uint32_t control) {
  __asm__ volatile("" ::: "memory");
  REG_DMACNT_H(channel) = 0;
  REG_DMASAD(channel) = (uintptr_t)source;
  REG_DMADAD(channel) = (uintptr_t)destination;
  REG_DMACNT(channel) = control | DMA_ENABLE;
  __asm__ volatile("nop\n nop" ::: "memory");
}

/* TMCNT_H. */
enum { TIMER_BY_64 = 1, TIMER_BY_256 = 2, TIMER_BY_1024 = 3, TIMER_CASCADE = 4, TIMER_IRQ = 64, TIMER_ENABLE = 128 };

enum {
  IRQ_VBLANK = 1 << 0,
  IRQ_HBLANK = 1 << 1,
  IRQ_VCOUNT = 1 << 2,
  IRQ_TIMER0 = 1 << 3,
  IRQ_TIMER1 = 1 << 4,
  IRQ_TIMER2 = 1 << 5,
  IRQ_TIMER3 = 1 << 6,
  IRQ_SERIAL = 1 << 7,
  IRQ_DMA0 = 1 << 8,
  IRQ_DMA1 = 1 << 9,
  IRQ_DMA2 = 1 << 10,
  IRQ_DMA3 = 1 << 11,
  IRQ_KEYPAD = 1 << 12,
  IRQ_GAMEPAK = 1 << 13,
  IRQ_CARTRIDGE = 1 << 13,
};

enum {
  KEY_A = 1 << 0,
  KEY_B = 1 << 1,
  KEY_SELECT = 1 << 2,
  KEY_START = 1 << 3,
  KEY_RIGHT = 1 << 4,
  KEY_LEFT = 1 << 5,
  KEY_UP = 1 << 6,
  KEY_DOWN = 1 << 7,
  KEY_R = 1 << 8,
  KEY_L = 1 << 9,
  KEY_ANY = (1 << 10) - 1,
};

static inline unsigned keys_held(void) { return ~REG_KEYINPUT & KEY_ANY; }

/* The setting of most commercial games: 3 and 1 wait states with prefetch, and 8 for SRAM. */
enum { WAITCNT_FAST = 0x4317 };
