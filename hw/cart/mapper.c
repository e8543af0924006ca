#include "hw/cart/mapper.h"

#include "hw/state.h"

enum { PAGE_SIZE = 0x200, WINDOW_MASK = 0x7FFFFF, REGISTERS = 0x800100 };
enum { REGISTER_COMMAND, REGISTER_SOURCE, REGISTER_DESTINATION, REGISTER_COUNT };
enum { COMMAND_MAP = 0x01, COMMAND_MAP_TOO = 0x11 };

static void map(Mapper *mapper, uint32_t source, uint32_t first, uint32_t count) {
  if (first + count > MAPPER_PAGES) return;
  for (uint32_t i = 0; i < count; i++) mapper->pages[first + i] = source + i * PAGE_SIZE;
}

void mapper_reset(Mapper *mapper) {
  *mapper = (Mapper){0};
  map(mapper, 0, 0, MAPPER_PAGES / 2);
  map(mapper, PAGE_SIZE, MAPPER_PAGES / 2, MAPPER_PAGES / 2);
}

void mapper_visit(Mapper *mapper, StateVisitor *visitor) {
  visitor->enter(visitor, "mapper", 0);
  STATE_ARRAY(visitor, mapper, registers);
  STATE_ARRAY(visitor, mapper, pages);
  visitor->leave(visitor);
}

uint32_t mapper_translate(const Mapper *mapper, uint32_t offset) {
  if (offset >= MAPPER_PAGES * PAGE_SIZE) return MAPPER_ROM_SIZE + offset;
  return (mapper->pages[offset / PAGE_SIZE] + offset % PAGE_SIZE) % MAPPER_ROM_SIZE;
}

static uint32_t read_register(const Mapper *mapper, size_t index) {
  return (uint32_t)mapper->registers[2 * index + 1] << 16 | mapper->registers[2 * index];
}

void mapper_write(Mapper *mapper, uint32_t offset, uint16_t value) {
  uint32_t half = (offset - REGISTERS) / 2;
  if (half >= COUNT_OF(mapper->registers)) return;
  mapper->registers[half] = value;
  if (half != 2 * REGISTER_COMMAND || (value != COMMAND_MAP && value != COMMAND_MAP_TOO)) return;
  uint32_t first = (read_register(mapper, REGISTER_DESTINATION) & WINDOW_MASK) / PAGE_SIZE;
  map(mapper, read_register(mapper, REGISTER_SOURCE), first, read_register(mapper, REGISTER_COUNT) & WINDOW_MASK);
}
