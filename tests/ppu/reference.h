/* The picture as the specification describes it, a pixel at a time, with no caches and none of the renderer's code. */
#pragma once

#include "hw/ppu/renderer.h"

void reference_draw(const uint8_t *video, const Scanline *line, uint16_t out[SCREEN_WIDTH]);
