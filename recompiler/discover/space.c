#include "recompiler/discover/space.h"

#include <string.h>

Space space_make(uint32_t base, uint32_t size, const uint8_t *bytes, uint32_t image) {
  return (Space){.base = base,
                 .size = size,
                 .bytes = bytes,
                 .image = image,
                 .marks = alloc_zeroed(size / 2 + 1, sizeof(uint16_t))};
}

void space_free(Space *space) {
  free(space->own_bytes);
  free(space->marks);
  free(space->runs.items);
}

bool space_has(const Space *space, uint32_t address, uint32_t size) {
  uint32_t offset = (address & ~1u) - space->base;
  if (offset >= space->size || size > space->size - offset) return false;
  for (uint32_t i = 0; i < size; i += 2)
    if (space->marks[(offset + i) / 2] & MARK_ABSENT) return false;
  return true;
}

bool space_has_instruction(const Space *space, uint32_t code_address) {
  return (code_address & 3) != 2 && space_has(space, code_address, instruction_size(code_address));
}

uint32_t space_read(const Space *space, uint32_t address, unsigned width) {
  uint32_t value = 0;
  memcpy(&value, space->bytes + (address - space->base), width);
  return value;
}

void space_mark_range(Space *space, uint32_t address, uint32_t size, unsigned marks) {
  for (uint32_t i = 0; i < size; i += 2) *space_marks(space, address + i) |= marks;
}
