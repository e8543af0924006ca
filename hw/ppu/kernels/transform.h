/* Kernels that sample rotated and scaled backgrounds. */
#pragma once

#include "hw/ppu/kernels/vector.h"

/* The whole coordinates of INT_LANES pixels, from column `x` on. */
KERNEL Ints along(int32_t start, int32_t step, int x) { return (start + (int_lanes() + x) * step) >> FRACTION_BITS; }

static void sample_tiles(const Background *bg, const uint8_t *vram, const Ray *shared_ray, uint8_t *out) {
  const Ray ray = *shared_ray;
  const uint8_t *map = vram + bg->map, *tiles = vram + bg->tiles;
  int32_t last = bg->width - 1, outside = bg->wraps ? 0 : ~last;
  int row_shift = __builtin_ctz(bg->width / TILE_SIZE);
  for (int x = 0; x < SCREEN_WIDTH; x += INT_LANES) {
    Ints u = along(ray.start.x, ray.step.x, x), v = along(ray.start.y, ray.step.y, x);
    Ints inside = ((u | v) & outside) == 0;
    Ints tile = gather(map, (v & last) >> 3 << row_shift | (u & last) >> 3) & 0xFF;
    store_low_bytes(out + x, gather(tiles, tile << 6 | (v & 7) << 3 | (u & 7)) & inside);
  }
}

static void sample_bitmap(const Background *bg, const uint8_t *vram, const Ray *shared_ray, uint8_t *out,
                          uint8_t *direct) {
  const Ray ray = *shared_ray;
  const uint8_t *bitmap = vram + bg->tiles;
  int32_t width = bg->width, height = bg->height;
  bool is_direct = bg->kind == BG_DIRECT_BITMAP;
  for (int x = 0; x < SCREEN_WIDTH; x += INT_LANES) {
    Ints u = along(ray.start.x, ray.step.x, x), v = along(ray.start.y, ray.step.y, x);
    Ints inside = within(u, width) & within(v, height);
    Ints pixel = (v * width + u) & inside;
    if (is_direct) {
      store_low_words(direct + 2 * (size_t)x, gather(bitmap, 2 * pixel));
      store_low_bytes(out + x, inside);
    } else {
      store_low_bytes(out + x, gather(bitmap, pixel) & inside);
    }
  }
}
