/* Kernels that draw sprites: one sprite at a time, in OAM order, across a run of lines. */
#pragma once

#include "hw/ppu/kernels/memory.h"
#include "hw/ppu/kernels/transform.h"

enum { WIDEST_SPRITE = 128 };

/* The part of a sprite that is to be drawn. */
typedef struct {
  unsigned first_line, end_line;
  int skipped;     /* columns of its box that are left of the screen */
  int x, columns;  /* where the rest starts, and how many of them are on the screen */
  int16_t *cycles; /* what is left of each line's time, but for one read of each entry of OAM */
  int begins;      /* how much of that passes before its first column, counting those reads */
  int takes;       /* and how much it takes in all */
} SpriteSpan;

/* Lays up to LANES pixels over a line. A sprite that comes later in OAM is in front only if its priority is higher,
 * and then even its transparent pixels pass that priority on to what is already there. */
INLINED void plot(SpriteLine *line, int x, Bytes pixels, int count, const Sprite *sprite) {
  Bytes in_sprite = (Bytes)(byte_lanes() < splat(count));
  Bytes opaque = nonzero(pixels) & in_sprite;
  Bytes old_tags = load(line->tags + x);
  if (sprite->tag & TAG_WINDOW) {
    store(line->tags + x, old_tags | (opaque & TAG_WINDOW));
    return;
  }
  Bytes old_pixels = load(line->pixels + x);
  Bytes wins = in_sprite & (Bytes)((old_pixels == 0) | (old_tags > splat(sprite->tag | (uint8_t)~TAG_PRIORITY)));
  Bytes replaced = pick(opaque, splat((uint8_t)~TAG_WINDOW), splat(TAG_PRIORITY | TAG_MOSAIC));
  store(line->pixels + x, pick(wins & opaque, pixels | sprite->palette, old_pixels));
  store(line->tags + x, pick(wins, (old_tags & ~replaced) | (replaced & sprite->tag), old_tags));
}

/* Charges a line for the sprite, and returns how many of its columns there was time to draw. */
INLINED int spend_cycles(const SpriteSpan *span, unsigned y, bool is_affine) {
  int affordable = (span->cycles[y] - span->begins) >> is_affine;
  span->cycles[y] = (int16_t)(span->cycles[y] - span->takes);
  return affordable < span->columns ? affordable : span->columns;
}

/* The row of the sprite's box that shows on line `y`. */
INLINED int box_row(const Sprite *sprite, const SpriteSetup *setup, unsigned y) {
  if (!(sprite->tag & TAG_MOSAIC)) return (int)y - sprite->y;
  int row = (int)(y - y % setup->mosaic_height) - sprite->y;
  return row < 0 ? 0 : row;
}

INLINED const uint8_t *unpacked_row(const Sprites *sprites, const Sprite *sprite, unsigned row) {
  size_t tile = sprite->tiles + row / TILE_SIZE * sprite->row_bytes;
  if (!sprite->has_256_colors) return &sprites->rows_4bpp[row % TILE_SIZE][tile / TILE_BYTES_4BPP * TILE_SIZE];
  /* An odd tile number starts halfway down a tile of this depth. */
  size_t offset = tile + (size_t)(row % TILE_SIZE) * TILE_SIZE;
  return &sprites->rows_8bpp[offset / TILE_SIZE % TILE_SIZE][offset / TILE_BYTES_8BPP * TILE_SIZE];
}

INLINED void draw_plain(Sprites *sprites, const Sprite *sprite, const SpriteSpan *span) {
  for (unsigned y = span->first_line; y < span->end_line; y++) {
    int columns = spend_cycles(span, y, false);
    int row = box_row(sprite, &sprites->setup, y) ^ (sprite->flip_y ? sprite->height - 1 : 0);
    const uint8_t *source = unpacked_row(sprites, sprite, row);
    for (int done = 0; done < columns; done += LANES) {
      int column = span->skipped + done;
      Bytes pixels = sprite->flip_x ? reverse(load(source + (sprite->width - column - LANES))) : load(source + column);
      plot(&sprites->lines[y], span->x + done, pixels, columns - done, sprite);
    }
  }
}

/* The pixels at these places in a sprite's image, straight from VRAM. */
INLINED Words fetch_texels(const Sprite *sprite, const SpriteSetup *setup, const uint8_t *tiles, Words u, Words v) {
  Words shown = (Words)((u < (uint16_t)sprite->width) & (v < (uint16_t)sprite->height));
  if (!mask_bits((Bytes)shown)) return shown;
  Words row = sprite->tiles + (v >> 3) * sprite->row_bytes;
  Words texel = (u >> 3) << 6 | (v & 7) << 3 | (u & 7), in_row = sprite->has_256_colors ? texel : texel >> 1;
  Words offset = pick_words((Words){0} + setup->wrap, row + in_row, row) & (OBJ_VRAM_SIZE - 1);
  Words bytes = gather_bytes(tiles, offset) & shown & (Words)(offset >= setup->first_byte);
  return sprite->has_256_colors ? bytes : pick_words(-(u & 1), bytes >> 4, bytes & 0xF);
}

/* The sprite's matrix; flipping is a matrix too, about a centre that lies between pixels. */
INLINED LcdAffine matrix_of(const Sprite *sprite, const uint8_t *oam) {
  if (!sprite->is_affine)
    return (LcdAffine){.pa = sprite->flip_x ? -FIXED_ONE : FIXED_ONE, .pd = sprite->flip_y ? -FIXED_ONE : FIXED_ONE};
  int16_t words[OAM_MATRIX_SIZE / 2];
  memcpy(words, oam + (size_t)sprite->matrix * OAM_MATRIX_SIZE, sizeof words);
  return (LcdAffine){.pa = words[3], .pb = words[7], .pc = words[11], .pd = words[15]};
}

/* Where line `y` starts in the sprite's image. */
INLINED Point first_texel(const Sprite *sprite, const SpriteSetup *setup, const SpriteSpan *span, LcdAffine matrix,
                          unsigned y) {
  int dx = span->skipped - sprite->box_width / 2, dy = box_row(sprite, setup, y) - sprite->box_height / 2;
  return (Point){(sprite->width / 2 - sprite->flip_x) * FIXED_ONE + matrix.pa * dx + matrix.pb * dy,
                 (sprite->height / 2 - sprite->flip_y) * FIXED_ONE + matrix.pc * dx + matrix.pd * dy};
}

/* Draws any sprite, pixel by pixel. */
static __attribute__((noinline)) void draw_gathered(Sprites *sprites, const uint8_t *tiles, Sprite sprite,
                                                    SpriteSpan span, LcdAffine matrix) {
  const SpriteSetup setup = sprites->setup;
  _Alignas(LANES) uint8_t pixels[WIDEST_SPRITE] = {0};
  for (unsigned y = span.first_line; y < span.end_line; y++) {
    int columns = spend_cycles(&span, y, sprite.is_affine);
    Point start = first_texel(&sprite, &setup, &span, matrix, y);
    Coordinates across = coordinates_of(start.x, matrix.pa), down = coordinates_of(start.y, matrix.pc);
    for (int x = 0; x < columns; x += WORD_LANES) {
      Words u = take_coordinates(&across, matrix.pa), v = take_coordinates(&down, matrix.pc);
      store_narrowed(pixels + x, fetch_texels(&sprite, &setup, tiles, u, v));
    }
    for (int done = 0; done < columns; done += LANES)
      plot(&sprites->lines[y], span.x + done, load(pixels + done), columns - done, &sprite);
  }
}

#ifdef HAS_BYTE_PERMUTES
INLINED void draw_permuted(Sprites *sprites, const uint8_t *tiles, const Sprite *sprite, const SpriteSpan *span,
                           LcdAffine matrix) {
  Stride across = stride_of(matrix.pa), down = stride_of(matrix.pc);
  for (unsigned y = span->first_line; y < span->end_line; y++) {
    int columns = spend_cycles(span, y, true);
    Point start = first_texel(sprite, &sprites->setup, span, matrix, y);
    for (int done = 0; done < columns; done += LANES) {
      Bytes u = walk(start.x + done * matrix.pa, across), v = walk(start.y + done * matrix.pc, down);
      int count = columns - done < LANES ? columns - done : LANES;
      int first = (start.y + done * matrix.pc) >> FRACTION_BITS,
          last = (start.y + (done + count - 1) * matrix.pc) >> FRACTION_BITS;
      Bytes pixels = permute_sprite(sprite, tiles, u, v, first < last ? first : last, first < last ? last : first);
      plot(&sprites->lines[y], span->x + done, pixels, count, sprite);
    }
  }
}
#endif

INLINED void draw_transformed(Sprites *sprites, const uint8_t *video, const Sprite *sprite, const SpriteSpan *span) {
  LcdAffine matrix = matrix_of(sprite, video + VIDEO_OAM);
#ifdef HAS_BYTE_PERMUTES
  if (can_permute_sprite(sprite, matrix)) {
    draw_permuted(sprites, video + BG_VRAM_SIZE, sprite, span, matrix);
    return;
  }
#endif
  draw_gathered(sprites, video + BG_VRAM_SIZE, *sprite, *span, matrix);
}

/* Notes what the lines now hold, and clears each when its first sprite comes. */
INLINED void claim_lines(Sprites *sprites, const Sprite *sprite, const SpriteSpan *span) {
  uint8_t contents = LINE_HAS_SPRITES | (sprite->tag & ~TAG_PRIORITY);
  for (unsigned y = span->first_line; y < span->end_line; y++) {
    if (!sprites->contents[y]) {
      UNROLLED for (size_t x = 0; x < LINE_SPAN; x += LANES) {
        store(sprites->lines[y].pixels + x, splat(0));
        store(sprites->lines[y].tags + x, splat(0));
      }
    }
    sprites->contents[y] |= contents;
  }
}

INLINED void draw_sprite(Sprites *sprites, const uint8_t *video, size_t index, SpriteSpan span) {
  const Sprite sprite = sprites->list[index];
  if (span.first_line < sprites->first_line[index]) span.first_line = sprites->first_line[index];
  if (span.end_line > sprites->end_line[index]) span.end_line = sprites->end_line[index];
  span.skipped = sprite.x < 0 ? -sprite.x : 0;
  SpriteTime time = sprite_time(sprite.x, sprite.box_width, sprite.is_affine);
  span.begins = (int)index * SPRITE_READ_CYCLES + time.first_pixel + (sprite.is_affine ? 0 : span.skipped % 2);
  span.takes = time.total - SPRITE_READ_CYCLES;
  span.x = sprite.x + span.skipped;
  span.columns = sprite.box_width - span.skipped;
  if (span.columns > SCREEN_WIDTH - span.x) span.columns = SCREEN_WIDTH - span.x;
  claim_lines(sprites, &sprite, &span);
  if (sprite.is_affine || !sprite.is_contiguous) {
    draw_transformed(sprites, video, &sprite, &span);
    return;
  }
  uint32_t packed = sprites->pages[index] & ~sprites->unpacked_pages[sprite.has_256_colors];
  if (packed) unpack_sprite_pages(sprites, video + BG_VRAM_SIZE, packed, sprite.has_256_colors);
  draw_plain(sprites, &sprite, &span);
}

static unsigned find_sprites(const Sprites *sprites, uint32_t pages, uint32_t matrices, uint8_t users[SPRITE_COUNT]) {
  const uint64_t first_byte_of_each = 0x1111111111111111;
  unsigned count = 0;
  for (size_t base = 0; base < SPRITE_COUNT; base += INT_LANES) {
    Ints used = ((Ints)load(sprites->pages + base) & (int32_t)pages) |
                ((Ints)load(sprites->matrices + base) & (int32_t)matrices);
    for (uint64_t bits = mask_bits((Bytes)(used != 0)) & first_byte_of_each; bits; bits &= bits - 1)
      users[count++] = base + __builtin_ctzll(bits) / sizeof(int32_t);
  }
  return count;
}

static void draw_sprites(Sprites *sprites, const uint8_t *video, unsigned first, unsigned end) {
  int16_t cycles[SCREEN_HEIGHT];
  for (unsigned y = 0; y < SCREEN_HEIGHT; y++) cycles[y] = (int16_t)sprites->setup.line_cycles;
  memset(sprites->contents + first, 0, end - first);
  for (size_t base = 0; base < SPRITE_COUNT; base += LANES) {
    Bytes crosses =
        (Bytes)((load(sprites->first_line + base) < splat(end)) & (load(sprites->end_line + base) > splat(first)));
    for (uint64_t bits = mask_bits(crosses); bits; bits &= bits - 1)
      draw_sprite(sprites, video, base + __builtin_ctzll(bits),
                  (SpriteSpan){.first_line = first, .end_line = end, .cycles = cycles});
  }
}
