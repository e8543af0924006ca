#include "runtime/cheats/cheats.h"

#include "runtime/cheats/decode.h"
#include "runtime/support/file.h"

#include <string.h>

enum { CHEAT_FILE_LIMIT = 16 << 20 };

struct Cheats {
  Steps steps;
  CodeBreakerKey key; /* a master code holds for the files after it too */
  size_t count;
  bool enabled, button;
  size_t patched; /* how many of the steps have had their ROM patches made */
};

Cheats *cheats_create(void) {
  Cheats *cheats = alloc_zeroed(1, sizeof *cheats);
  cheats->enabled = true;
  return cheats;
}

static void restore_rom(Cheats *cheats, Machine *machine) {
  for (; cheats->patched; cheats->patched--) {
    const Step *step = &cheats->steps.items[cheats->patched - 1];
    uint16_t original;
    if (step->kind != STEP_PATCH_ROM || step->address + sizeof original > machine->game->rom_size) continue;
    memcpy(&original, machine->game->rom + step->address, sizeof original);
    machine_patch_rom(machine, step->address, original);
  }
}

void cheats_destroy(Cheats *cheats, Machine *machine) {
  if (!cheats) return;
  if (machine) restore_rom(cheats, machine);
  free(cheats->steps.items);
  free(cheats);
}

/* Numbers the cheats of a file on from those that are there, and returns how many there then are. */
static size_t renumber(CodeLines *lines, size_t count) {
  unsigned previous = 0;
  for (size_t i = 0; i < lines->count; i++) {
    count += i == 0 || lines->items[i].cheat != previous;
    previous = lines->items[i].cheat;
    lines->items[i].cheat = (unsigned)count;
  }
  return count;
}

bool cheats_parse(Cheats *cheats, const char *name, const uint8_t *data, size_t size, Error *error) {
  CodeLines lines = {0};
  CodeBreakerKey key = cheats->key;
  size_t steps = cheats->steps.count;
  bool good = cheat_list_parse(name, data, size, &lines, error);
  size_t count = renumber(&lines, cheats->count);
  good = good && cheat_lines_decode(name, &lines, &key, &cheats->steps, error);
  free(lines.items);
  if (good) {
    cheats->key = key;
    cheats->count = count;
  } else {
    cheats->steps.count = steps;
  }
  return good;
}

bool cheats_read(Cheats *cheats, const char *path, Error *error) {
  Bytes bytes;
  if (!file_read(path, CHEAT_FILE_LIMIT, &bytes, error)) return false;
  bool good = cheats_parse(cheats, path, bytes.data, bytes.size, error);
  free(bytes.data);
  return good;
}

size_t cheats_count(const Cheats *cheats) { return cheats->count; }
void cheats_set_enabled(Cheats *cheats, bool enabled) { cheats->enabled = enabled; }
void cheats_set_button(Cheats *cheats, bool held) { cheats->button = held; }

static bool condition_holds(Gba *gba, const Step *step) {
  if (step->kind == STEP_IF_FALSE) return false;
  uint32_t found = bus_peek(gba, step->address, step->width);
  unsigned bits = 8 * step->width;
  switch (step->kind) {
  case STEP_IF_EQUAL: return found == step->value;
  case STEP_IF_UNEQUAL: return found != step->value;
  case STEP_IF_LESS: return sign_extend(found, bits) < sign_extend(step->value, bits);
  case STEP_IF_GREATER: return sign_extend(found, bits) > sign_extend(step->value, bits);
  case STEP_IF_BELOW: return found < step->value;
  case STEP_IF_ABOVE: return found > step->value;
  case STEP_IF_NOT_ABOVE: return found <= step->value;
  case STEP_IF_NOT_BELOW: return found >= step->value;
  case STEP_IF_ANY_BIT: return found & step->value;
  default: return !(found & step->value);
  }
}

static void change_memory(Gba *gba, const Step *step) {
  uint32_t address = step->address;
  uint32_t value = step->value;
  switch (step->kind) {
  case STEP_ADD: value += bus_peek(gba, address, step->width); break;
  case STEP_OR: value |= bus_peek(gba, address, step->width); break;
  case STEP_AND: value &= bus_peek(gba, address, step->width); break;
  case STEP_WRITE_INDIRECT:
    address = bus_peek(gba, address, 4);
    if (!address_in_ram(address)) return; /* the game has not made the pointer yet */
    address += step->stride;
    break;
  default: break;
  }
  for (uint32_t i = 0; i <= step->repeats; i++)
    bus_poke(gba, address + i * step->stride, value + i * step->increment, step->width);
}

/* Returns the step after the end of the block that `step` opens, or after its ELSE. */
static const Step *skip_block(const Step *step, const Step *end) {
  unsigned depth = 0;
  for (const Step *next = step + 1; next < end; next++) {
    if (next->cheat != step->cheat) return next;
    if (!depth && (next->kind == STEP_END_IF || next->kind == STEP_ELSE)) return next + 1;
    depth += next->governs == GOVERNS_BLOCK;
    depth -= next->kind == STEP_END_IF;
  }
  return end;
}

/* Returns the first step that a condition does not govern. */
static const Step *skip_governed(const Step *step, const Step *end) {
  if (step->governs == GOVERNS_THE_REST) return end;
  if (step->governs == GOVERNS_BLOCK) return skip_block(step, end);
  const Step *next = step + 1;
  while (next < end && next->cheat == step->cheat && next->position <= step->position + step->governs) next++;
  return next;
}

static const Step *run_step(const Cheats *cheats, Gba *gba, const Step *step, const Step *end) {
  if (step->kind == STEP_ELSE) return skip_block(step, end);
  if (step->kind >= STEP_IF_EQUAL && !condition_holds(gba, step)) return skip_governed(step, end);
  if (step->kind < STEP_PATCH_ROM && (cheats->button || !step->needs_button)) change_memory(gba, step);
  return step + 1;
}

void cheats_apply(Cheats *cheats, Machine *machine) {
  if (!cheats || !cheats->steps.count) return;
  if (!cheats->enabled) {
    restore_rom(cheats, machine);
    return;
  }
  for (; cheats->patched < cheats->steps.count; cheats->patched++) {
    const Step *step = &cheats->steps.items[cheats->patched];
    if (step->kind == STEP_PATCH_ROM) machine_patch_rom(machine, step->address, (uint16_t)step->value);
  }
  const Step *end = cheats->steps.items + cheats->steps.count;
  for (const Step *step = cheats->steps.items; step < end;) step = run_step(cheats, &machine->gba, step, end);
}
