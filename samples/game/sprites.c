#include "samples/game/sprites.h"

#include "samples/game/art.h"
#include "samples/game/maths.h"

enum { SPRITES = 128, TITLE_MARGIN = 5 };

/* Attributes 0 and 1 as one word. */
enum { HIDDEN = 1 << 9, SEMI_TRANSPARENT = 1 << 10, WIDE = 1 << 14 };
#define SIZE(size) ((uint32_t)(size) << 30)

/* Attribute 2. */
enum { BEHIND_TEXT = 1 << 10, WHITE_PALETTE = 1 << 12 };

typedef struct {
  uint8_t width, height, frames;
  uint32_t shape;
  const char *const *art; /* or NULL, and `pixel` works the picture out */
  uint8_t art_left;
  Colour (*pixel)(int frame, int x, int y);
} PictureKind;

static struct {
  uint32_t place, look;
} list[SPRITES];
static unsigned count;
static uint16_t first_tiles[PICTURES];

static Colour coin_pixel(int frame, int x, int y) {
  static const uint8_t widths[] = {11, 9, 6, 3, 6, 9};
  int width = widths[frame];
  int across = 2 * x - 15;
  int down = 2 * y - 15;
  int inner = across * across * 11 * 11 + down * down * width * width;
  int outer = across * across * 13 * 13 + down * down * (width + 2) * (width + 2);
  if (inner > 11 * 11 * width * width) return outer > 13 * 13 * (width + 2) * (width + 2) ? CLEAR : BROWN;
  if (inner > 7 * 7 * width * width) return across + down < 0 ? CREAM : ORANGE;
  return absolute(across) < 2 && absolute(down) < 5 ? WHITE : YELLOW;
}

/* A ball of fire that swells, and burns out from the middle. */
static Colour blast_pixel(int frame, int x, int y) {
  static const uint8_t radii[BLAST_FRAMES] = {6, 10, 13, 14, 15, 15};
  static const Colour heat[] = {WHITE, WHITE, CREAM, YELLOW, ORANGE, RED, WINE};
  int distance = (x - 16) * (x - 16) + (y - 16) * (y - 16) + (sine(40 * x) * sine(36 * y) * frame >> 13);
  int edge = radii[frame] * radii[frame];
  if (distance >= edge || distance < 12 * frame * (frame - 2)) return CLEAR;
  return heat[frame / 2 + (3 * distance > edge) + (2 * distance > edge) + (4 * distance > 3 * edge) + (frame > 2)];
}

/* The font enlarged, made bold and slanted. */
static bool in_title_letter(int letter, int x, int y) {
  static const uint8_t cells[] = {9, 9, 9, 9, 9, 0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 5, 6, 6, 6};
  unsigned column = x + (y >> 2) - TITLE_MARGIN;
  if ((unsigned)y >= COUNT_OF(cells) || column - 2 >= COUNT_OF(cells) - 2) return false;
  return glyph_has_pixel(GAME_TITLE[letter], cells[column], cells[y]) ||
         glyph_has_pixel(GAME_TITLE[letter], cells[column - 2], cells[y]);
}

static Colour title_pixel(int letter, int x, int y) {
  static const Colour bands[] = {WHITE, WHITE, WHITE, CREAM, YELLOW, YELLOW, ORANGE};
  if (in_title_letter(letter, x, y)) return bands[y >> 2];
  return in_title_letter(letter, x - 1, y - 2) ? WINE : CLEAR;
}

static const PictureKind kinds[PICTURES] = {
    [PICTURE_PLANE] = {32, 16, 2, WIDE | SIZE(2), .art = art_plane},
    [PICTURE_BAT] = {16, 16, 3, SIZE(1), .art = art_bats},
    [PICTURE_MINE] = {16, 16, 2, SIZE(1), .art = art_mines},
    [PICTURE_SHOT] = {8, 8, 1, SIZE(0), .art = art_trinkets},
    [PICTURE_SPARK] = {8, 8, 2, SIZE(0), .art = art_trinkets, .art_left = 8},
    [PICTURE_HEART] = {8, 8, 2, SIZE(0), .art = art_trinkets, .art_left = 24},
    [PICTURE_COIN] = {16, 16, 6, SIZE(1), .pixel = coin_pixel},
    [PICTURE_BLAST] = {32, 32, BLAST_FRAMES, SIZE(2), .pixel = blast_pixel},
    [PICTURE_TITLE] = {32, 32, sizeof GAME_TITLE - 1, SIZE(2), .pixel = title_pixel},
};

static uint32_t colour_at(const PictureKind *kind, int frame, int x, int y) {
  if (!kind->art) return kind->pixel(frame, x, y);
  char mark = kind->art[y][kind->art_left + frame * kind->width + x];
  uint32_t colour = 0;
  while (colour < COLOURS - 1 && ART_LEGEND[colour] != mark) colour++;
  return colour;
}

static unsigned tiles_in(const PictureKind *kind) { return kind->width * kind->height / 64u; }

static void paint_frame(const PictureKind *kind, int frame, unsigned tile) {
  volatile uint32_t *words = (volatile uint32_t *)OBJ_VRAM + 8 * tile;
  for (int y = 0; y < kind->height; y++) {
    for (int left = 0; left < kind->width; left += 8) {
      uint32_t pixels = 0;
      for (int x = 0; x < 8; x++) pixels |= colour_at(kind, frame, left + x, y) << 4 * x;
      words[y / 8 * kind->width + left + y % 8] = pixels;
    }
  }
}

void sprites_paint(void) {
  unsigned tile = 0;
  for (unsigned picture = 0; picture < PICTURES; picture++) {
    const PictureKind *kind = &kinds[picture];
    first_tiles[picture] = (uint16_t)tile;
    for (int frame = 0; frame < kind->frames; frame++, tile += tiles_in(kind)) paint_frame(kind, frame, tile);
  }
  for (unsigned colour = 0; colour < COLOURS; colour++) {
    OBJ_PALETTE[colour] = art_palette[colour];
    OBJ_PALETTE[COLOURS + colour] = art_palette[WHITE];
  }
}

void sprites_begin(void) {
  for (unsigned i = 0; i < SPRITES; i++) list[i].place = HIDDEN;
  count = 0;
}

void sprite_add(Picture picture, unsigned frame, int x, int y, unsigned style) {
  const PictureKind *kind = &kinds[picture];
  int left = x - kind->width / 2;
  int top = y - kind->height / 2;
  if (count == SPRITES || left >= SCREEN_WIDTH || top >= SCREEN_HEIGHT || left < -32 || top < -32) return;
  list[count].place =
      kind->shape | (top & 0xFF) | (left & 0x1FF) << 16 | (style & STYLE_GLOWING ? SEMI_TRANSPARENT : 0);
  list[count].look = (first_tiles[picture] + frame % kind->frames * tiles_in(kind)) | BEHIND_TEXT |
                     (style & STYLE_FLASHING ? WHITE_PALETTE : 0);
  count++;
}

void sprites_show(void) { bios_cpu_fast_set(list, OAM, sizeof list / 4); }
