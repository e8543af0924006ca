/* Rotation and scaling with a shuffle of 16 bytes: eight pixels of a row that skips no column lie within that many. */
#pragma once

#include "hw/ppu/kernels/bitmap.h"

enum { SHUFFLED_PIXELS = 8 };

typedef int16_t Columns __attribute__((vector_size(CHUNK_BYTES)));
typedef uint8_t BytePerColumn __attribute__((vector_size(SHUFFLED_PIXELS)));

INLINED Chunk load_chunk(const uint8_t *from) {
  Chunk chunk;
  memcpy(&chunk, from, sizeof chunk);
  return chunk;
}

INLINED void store_packed(uint8_t *to, Columns columns) {
  BytePerColumn packed = __builtin_convertvector(columns, BytePerColumn);
  memcpy(to, &packed, sizeof packed);
}

/* How far the least of eight coordinates lies before the first. */
INLINED int32_t reach_back(int32_t step) { return step < 0 ? step * (SHUFFLED_PIXELS - 1) : 0; }

/* `direct` is NULL for a bitmap of palette indices. Eight pixels lie in at most `visits` rows. */
INLINED void shuffle_rows(Bitmap bitmap, Ray ray, int visits, uint8_t *out, uint8_t *direct) {
  const Columns lanes = {0, 1, 2, 3, 4, 5, 6, 7};
  const Columns across = lanes * (int16_t)ray.step.x, down = lanes * (int16_t)ray.step.y;
  const ptrdiff_t pixel_size = direct ? 2 : 1;
  Point at = ray.start;
  for (ptrdiff_t x = 0; x < SCREEN_WIDTH; x += SHUFFLED_PIXELS) {
    int left = (at.x + reach_back(ray.step.x)) >> FRACTION_BITS, top = (at.y + reach_back(ray.step.y)) >> FRACTION_BITS;
    Columns pixels = {0}, shown = {0};
    if (left > -SHUFFLED_PIXELS && left < bitmap.width) {
      if (left < 0) left = 0;
      Columns columns = (across + (int16_t)(at.x - left * FIXED_ONE)) >> FRACTION_BITS;
      Columns rows = (down + (int16_t)(at.y - top * FIXED_ONE)) >> FRACTION_BITS;
      Chunk places = (Chunk)(direct ? (columns & 7) * 0x0202 + 0x0100 : columns | INT16_MIN);
      for (int y = top; y < top + visits; y++, rows -= 1) {
        if ((unsigned)y >= (unsigned)bitmap.height) continue;
        Chunk source = load_chunk(bitmap.pixels + (y * bitmap.width + left) * pixel_size);
        Columns in_row = visits == 1 ? ~(Columns){0} : rows == 0;
        pixels |= (Columns)shuffle_chunk(source, places) & in_row;
        shown |= in_row;
      }
      shown &= (columns >= 0) & (columns < (int16_t)(bitmap.width - left));
    }
    if (direct) memcpy(direct + 2 * x, &pixels, sizeof pixels);
    store_packed(out + x, direct ? shown : shown & pixels);
    at = (Point){at.x + SHUFFLED_PIXELS * ray.step.x, at.y + SHUFFLED_PIXELS * ray.step.y};
  }
}

INLINED void shuffle_line(Bitmap bitmap, Ray ray, uint8_t *out, uint8_t *direct) {
  int visits = 1 + ((SHUFFLED_PIXELS - 1) * abs(ray.step.y) + FIXED_ONE - 1) / FIXED_ONE;
  if (visits == 1)
    shuffle_rows(bitmap, ray, 1, out, direct);
  else if (visits == 2)
    shuffle_rows(bitmap, ray, 2, out, direct);
  else
    shuffle_rows(bitmap, ray, visits, out, direct);
}

/* Samples a line of a bitmap that skips no column and stays in each row for two pixels, or that runs down one column
 * and skips no row. Returns false for any other. */
INLINED bool shuffle_bitmap(const Background *bg, const uint8_t *vram, Ray ray, uint8_t *out, uint8_t *direct) {
  uint8_t column[COLUMN_BYTES + CHUNK_BYTES];
  Bitmap bitmap = bitmap_along(bg, vram, &ray, column);
  if (abs(ray.step.x) > FIXED_ONE || abs(ray.step.y) > FIXED_ONE / 2) return false;
  if (bg->kind == BG_DIRECT_BITMAP)
    shuffle_line(bitmap, ray, out, direct);
  else
    shuffle_line(bitmap, ray, out, NULL);
  return true;
}
