#include "samples/game/scenery.h"

#include "samples/game/maths.h"

enum { HILLS = 1, MOUNTAINS = 2, SKY = 3, LAYERS = 3 };

enum {
  CANVAS_WIDTH = 256,
  CANVAS_HEIGHT = 112, /* 14 rows of tiles leave room for the map in the same 16 KiB */
  CANVAS_TOP = HORIZON - CANVAS_HEIGHT,
  CLOUDS_SPLIT = 24, /* the clouds above this row drift slower than those below */
  SUN_TOP = 44,
  SUN_RADIUS = 31,
  SUN_X = 168,
  DMA_SCROLL = 0,
  DMA_COLOUR = 3,
};

/* Each layer has the palette of its own number. */
enum { SUN_RAMP = 1, SUN_SHADES = 8, CLOUD_TOP = 9, CLOUD_BODY = 10, CLOUD_GLOW = 11, STAR_DIM = 12, STAR_BRIGHT = 13 };
enum { LIT_RAMP = 1, SHADED_RAMP = 7, ROCK_SHADES = 6, LIT_SNOW = 13, SHADED_SNOW = 14 };
enum { FAR_WOOD = 1, NEAR_WOOD, WOOD_RIM, LAMP };

typedef struct {
  uint16_t x, y;
} Scroll;

/* One line more than the screen has: the last HBlank fetches one too. */
static WORD_ALIGNED Scroll scrolls[2][SCREEN_HEIGHT + 1][LAYERS];
static uint16_t backdrop[SCREEN_HEIGHT + 1];
static unsigned prepared;

static volatile uint32_t *canvas_of(unsigned layer) { return (volatile uint32_t *)VRAM + 0x1000 * layer; }

/* The tiles are numbered down the columns, so that a column of pixels lies in consecutive words. */
ARM_CODE IWRAM_CODE static void paint_column(unsigned layer, int x, int top, int bottom, uint32_t colour) {
  unsigned column = (unsigned)x % CANVAS_WIDTH;
  volatile uint32_t *words = (volatile uint32_t *)VRAM + 0x1000 * layer + column / 8 * CANVAS_HEIGHT;
  unsigned shift = column % 8 * 4;
  if (bottom > CANVAS_HEIGHT) bottom = CANVAS_HEIGHT;
  for (int y = top < 0 ? 0 : top; y < bottom; y++) words[y] = (words[y] & ~(15u << shift)) | colour << shift;
}

static void paint_dot(unsigned layer, int x, int y, unsigned colour) { paint_column(layer, x, y, y + 1, colour); }

static void set_up_layer(unsigned layer) {
  volatile uint16_t *map = (volatile uint16_t *)(canvas_of(layer) + CANVAS_WIDTH / 8 * CANVAS_HEIGHT);
  for (unsigned i = 0; i < 32 * 32; i++) map[i] = i % 32 * (CANVAS_HEIGHT / 8) + i / 32 + (layer << 12);
  REG_BGCNT(layer) = layer | BGCNT_TILES(layer) | BGCNT_MAP(8 * layer + 7);
}

static void set_ramp(unsigned first, int shades, uint16_t from, uint16_t to) {
  for (int i = 0; i < shades; i++) BG_PALETTE[first + i] = mix_colours(from, to, i * ONE / (shades - 1), ONE / 2);
}

static void set_colours(void) {
  static const uint16_t sky[] = {RGB(13, 6, 19), RGB(20, 8, 19), RGB(31, 16, 17), RGB(15, 13, 24), RGB(30, 29, 31)};
  static const uint16_t hills[] = {RGB(8, 4, 13), RGB(3, 2, 8), RGB(13, 5, 13), RGB(31, 27, 12)};
  set_ramp(16 * SKY + SUN_RAMP, SUN_SHADES, RGB(31, 31, 22), RGB(31, 17, 10));
  for (unsigned i = 0; i < COUNT_OF(sky); i++) BG_PALETTE[16 * SKY + CLOUD_TOP + i] = sky[i];
  set_ramp(16 * MOUNTAINS + LIT_RAMP, ROCK_SHADES, RGB(19, 8, 17), RGB(25, 11, 16));
  set_ramp(16 * MOUNTAINS + SHADED_RAMP, ROCK_SHADES, RGB(10, 5, 16), RGB(20, 9, 17));
  BG_PALETTE[16 * MOUNTAINS + LIT_SNOW] = RGB(31, 24, 22);
  BG_PALETTE[16 * MOUNTAINS + SHADED_SNOW] = RGB(20, 15, 25);
  for (unsigned i = 0; i < COUNT_OF(hills); i++) BG_PALETTE[16 * HILLS + FAR_WOOD + i] = hills[i];
}

static void paint_sun(void) {
  for (int row = 0; row < 2 * SUN_RADIUS; row++) {
    bool in_gap = row > 20 && row % 7 < row / 16;
    int height = 2 * (row - SUN_RADIUS) + 1;
    int reach = in_gap ? 0 : ((int)bios_sqrt(4 * SUN_RADIUS * SUN_RADIUS - height * height) + 1) / 2;
    unsigned colour = SUN_RAMP + row * SUN_SHADES / (2 * SUN_RADIUS);
    for (int x = -reach; x < reach; x++) paint_dot(SKY, SUN_X + x, SUN_TOP + row, colour);
  }
}

/* Lit from below, by the sun that is setting. */
static void paint_cloud(int left, int base, int width) {
  for (int x = 0; x < width; x++) {
    int swell = sine(x * (TURN / 2) / width);
    int top = base - (swell * (3 * ONE + 3 * absolute(sine(9 * x + left))) >> 16);
    int bottom = base + 1 + (swell > ONE * 3 / 4);
    paint_column(SKY, left + x, top, bottom, CLOUD_TOP);
    paint_column(SKY, left + x, (top + base + x % 2) / 2, bottom, CLOUD_BODY);
    paint_column(SKY, left + x, base, bottom, CLOUD_GLOW);
  }
}

static void paint_sky(void) {
  static const uint8_t clouds[][3] = {{20, 20, 44}, {150, 21, 56}, {60, 34, 70}, {96, 40, 52}, {190, 37, 64}};
  for (int i = 0; i < 48; i++) {
    int x = random_between(0, CANVAS_WIDTH - 1);
    paint_dot(SKY, x, random_between(1, CLOUDS_SPLIT - 1), i % 3 ? STAR_DIM : STAR_BRIGHT);
  }
  for (unsigned i = 0; i < COUNT_OF(clouds); i++) paint_cloud(clouds[i][0], clouds[i][1], clouds[i][2]);
  paint_sun();
}

/* Part of a mountain's face: snow above the snow line, then rock that fades into the haze. */
static void paint_face(int x, int top, int bottom, bool lit) {
  enum { SNOW_LINE = 74, BAND = 7 };
  int edge = SNOW_LINE + (sine(37 * x) >> 7);
  paint_column(MOUNTAINS, x, top, clamp(edge, top, bottom), lit ? LIT_SNOW : SHADED_SNOW);
  for (int shade = 0; shade < ROCK_SHADES; shade++) {
    int next = SNOW_LINE + BAND * (shade + 1) + (x & 1);
    paint_column(MOUNTAINS, x, clamp(edge, top, bottom), clamp(next, top, bottom),
                 (lit ? LIT_RAMP : SHADED_RAMP) + shade);
    edge = next;
  }
}

static void paint_mountain(int peak, int height) {
  int reach = height * 9 / 8;
  for (int x = -reach; x <= reach; x++) {
    int top = CANVAS_HEIGHT - height + absolute(x) * 7 / 8 + (x ? sine(19 * x + peak) >> 7 : 0);
    /* The ridge between the two faces runs down and to the right. */
    int ridge = x < 0 ? top : clamp(top + 2 * x + (sine(45 * x) >> 6), top, CANVAS_HEIGHT);
    paint_face(peak + x, top, ridge, true);
    paint_face(peak + x, ridge, CANVAS_HEIGHT, false);
  }
}

static int ground_at(int x) { return CANVAS_HEIGHT - 3 - ((3 * sine(x) + 2 * sine(3 * x + 40)) >> 8); }

static void paint_pine(int trunk, int height, unsigned colour) {
  int base = ground_at(trunk) + 1;
  for (int row = 0; row < height; row++) {
    int reach = row / 4 + row % 4 / 2;
    for (int x = -reach; x <= reach; x++) {
      paint_dot(HILLS, trunk + x, base - height + row, colour == NEAR_WOOD && x == reach ? WOOD_RIM : colour);
    }
  }
}

static void paint_hills(void) {
  for (int x = 0; x < CANVAS_WIDTH; x += random_between(3, 6)) {
    if (ground_at(x) < CANVAS_HEIGHT - 1) paint_pine(x, random_between(7, 13), FAR_WOOD);
  }
  for (int x = 0; x < CANVAS_WIDTH; x += random_between(6, 17)) {
    if (ground_at(x) < CANVAS_HEIGHT - 2) paint_pine(x, random_between(12, 22), NEAR_WOOD);
  }
  for (int x = 0; x < CANVAS_WIDTH; x++) {
    paint_column(HILLS, x, clamp(ground_at(x), 0, CANVAS_HEIGHT - 1), CANVAS_HEIGHT, NEAR_WOOD);
    if (x % 23 < 2 && ground_at(x) < CANVAS_HEIGHT - 4) paint_dot(HILLS, x, CANVAS_HEIGHT - 3, LAMP);
  }
}

/* The line of the sky that a line of the lake mirrors. */
static int mirrored(int line) { return HORIZON - 1 - (line - HORIZON) * 3 / 2; }

static uint16_t sky_colour(int line, int dither) {
  enum { SPACING = HORIZON / 4 };
  static const uint16_t stops[] = {RGB(2, 2, 9), RGB(8, 4, 16), RGB(19, 6, 18), RGB(30, 11, 14), RGB(31, 23, 12)};
  return mix_colours(stops[line / SPACING], stops[line / SPACING + 1], line % SPACING * ONE / SPACING, dither);
}

static void paint_backdrop(void) {
  for (int line = 0; line <= SCREEN_HEIGHT; line++) {
    int dither = line % 2 ? ONE / 4 : ONE * 3 / 4;
    backdrop[line] = line < HORIZON ? sky_colour(line, dither)
                                    : mix_colours(sky_colour(mirrored(line), dither), RGB(3, 9, 21),
                                                  ONE / 4 + 3 * (line - HORIZON), dither);
  }
}

/* From the horizon down, the land that the lake mirrors is a little darker. */
static void darken_lake(void) { REG_BLDCNT = BLEND_DARKEN | LAYER_BG1 | LAYER_BG2 | BLEND_OVER(LAYER_ALL); }

void scenery_paint(void) {
  static const uint8_t mountains[][2] = {{60, 54}, {196, 46}, {18, 38}, {104, 34}, {232, 30}, {152, 22}, {76, 20}};
  for (unsigned layer = HILLS; layer <= SKY; layer++) set_up_layer(layer);
  set_colours();
  paint_sky();
  for (unsigned i = 0; i < COUNT_OF(mountains); i++) paint_mountain(mountains[i][0], mountains[i][1]);
  paint_hills();
  paint_backdrop();
  REG_BLDY = 4;
  REG_BLDALPHA = 14 | 9 << 8;
  REG_DISPSTAT = HORIZON << 8;
  irq_enable(IRQ_VCOUNT, darken_lake);
}

static unsigned sky_drift(int row, unsigned time) {
  if (row >= SUN_TOP) return 0;
  return row < CLOUDS_SPLIT ? time / 16 : time / 6;
}

void scenery_update(unsigned time) {
  Scroll(*lines)[LAYERS] = scrolls[!prepared];
  for (int line = 0; line < SCREEN_HEIGHT; line++) {
    int depth = line - HORIZON;
    int row = (depth < 0 ? line : mirrored(line)) - CANVAS_TOP;
    int ripple = depth < 0 ? 0 : sine(depth * (70 - depth / 2) - 4 * time) * (depth + 12) >> 12;
    uint16_t y = (uint16_t)((row < 0 ? 0 : row) - line);
    lines[line][HILLS - 1] = (Scroll){(uint16_t)(time + ripple), y};
    lines[line][MOUNTAINS - 1] = (Scroll){(uint16_t)(time / 4 + ripple), y};
    lines[line][SKY - 1] = (Scroll){(uint16_t)(sky_drift(row, time) + ripple), y};
  }
  prepared = !prepared;
}

void scenery_show(void) {
  Scroll(*lines)[LAYERS] = scrolls[prepared];
  dma_start(DMA_SCROLL, lines[0], &REG_BGHOFS(HILLS), DMA_WORDS | LAYERS);
  dma_start(DMA_SCROLL, lines[1], &REG_BGHOFS(HILLS), DMA_AT_HBLANK | DMA_REPEAT | DMA_TO_RELOAD | DMA_WORDS | LAYERS);
  BG_PALETTE[0] = backdrop[0];
  dma_start(DMA_COLOUR, &backdrop[1], BG_PALETTE, DMA_AT_HBLANK | DMA_REPEAT | DMA_TO_FIXED | 1);
  REG_BLDCNT = BLEND_OVER(LAYER_ALL);
}
