#include "recompiler/lift/plan.h"

#include "recompiler/discover/flow.h"

#include <ctype.h>
#include <string.h>

enum {
  /* The optimiser takes about ten times as long for an instruction as the quick tier, so it gets only so many. */
  OPTIMISED_INSTRUCTIONS = 24000,
  /* A region is worth it if on average each of its instructions ran this often. */
  OPTIMISED_MIN_RUNS = 8,
  NAME_LENGTH = 80,
};

typedef struct {
  uint32_t index;
  uint64_t density;
} Ranked;

static int by_density(const void *left, const void *right) {
  const Ranked *a = left, *b = right;
  return a->density != b->density ? ORDER(b->density, a->density) : ORDER(a->index, b->index);
}

static int by_address(const void *left, const void *right) {
  const CodeEntry *a = left, *b = right;
  return a->address != b->address ? ORDER(a->address, b->address) : ORDER(a->region, b->region);
}

static void choose_tiers(Plan *plan) {
  const Program *program = plan->program;
  VECTOR(Ranked) ranking = {0};
  for (uint32_t i = 0; i < program->regions.count; i++) {
    const ProgramRegion *region = &program->regions.items[i];
    uint64_t density = region->heat / (region->instructions.count + 1);
    /* Code is put in IWRAM to be fast, whether or not the profile reached it. */
    if (region->address >> 24 == REGION_IWRAM && region->image == 1) density += OPTIMISED_MIN_RUNS;
    if (density >= OPTIMISED_MIN_RUNS) VECTOR_PUSH(&ranking, (Ranked){i, density});
  }
  VECTOR_SORT(&ranking, by_density);
  size_t spent = 0;
  for (size_t i = 0; i < ranking.count && spent < OPTIMISED_INSTRUCTIONS; i++) {
    plan->regions[ranking.items[i].index].optimised = true;
    spent += program->regions.items[ranking.items[i].index].instructions.count;
  }
  free(ranking.items);
}

static char *name_region(const Plan *plan, size_t index) {
  const ProgramRegion *region = &plan->program->regions.items[index];
  const char *symbol = symbols_name_at(&plan->rom->symbols, region->address);
  unsigned version = 0;
  while (version < index && region[-1 - (int)version].address == region->address) version++;
  const char *state = region->address & 1 ? "thumb" : "arm";
  char *name = alloc_format("%s_%08X%s%.*s%s%.0u", state, region->address & ~1u, symbol ? "_" : "", NAME_LENGTH,
                            symbol ? symbol : "", version ? "." : "", version);
  size_t plain_end = strlen(name) - (version ? strlen(strrchr(name, '.')) : 0);
  for (size_t i = 0; i < plain_end; i++)
    if (!isalnum((unsigned char)name[i])) name[i] = '_';
  return name;
}

void plan_make(Plan *plan) {
  const Program *program = plan->program;
  plan->plain = rom_plain_part(plan->rom);
  plan->regions = alloc_zeroed(program->regions.count, sizeof *plan->regions);
  for (uint32_t r = 0; r < program->regions.count; r++) {
    const ProgramRegion *region = &program->regions.items[r];
    plan->regions[r].name = name_region(plan, r);
    uint32_t entry = 0;
    for (size_t i = 0; i < region->instructions.count; i++)
      if (region->instructions.items[i].entry)
        VECTOR_PUSH(&plan->entries, (CodeEntry){region->instructions.items[i].address, r, entry++});
  }
  VECTOR_SORT(&plan->entries, by_address);
  choose_tiers(plan);
}

void plan_free(Plan *plan) {
  for (size_t i = 0; i < plan->program->regions.count; i++) free(plan->regions[i].name);
  free(plan->regions);
  free(plan->entries.items);
}

bool plan_is_barrier(const Plan *plan, uint32_t address) {
  for (size_t i = 0; i < plan->barrier_count; i++)
    if ((plan->barriers[i] | 1) == (address | 1)) return true;
  return false;
}

const CodeEntry *plan_link(const Plan *plan, const ProgramRegion *from, uint32_t target) {
  const CodeEntry *found = NULL, *entries = plan->entries.items;
  size_t i = code_entries_find(entries, (uint32_t)plan->entries.count, target);
  for (; i < plan->entries.count && entries[i].address == target; i++) {
    if (plan->program->regions.items[entries[i].region].wait_mode != from->wait_mode) continue;
    if (found) return NULL; /* overlays share the address: only the running game knows which is there */
    found = &entries[i];
  }
  return found;
}

bool plan_folds_literal(const Plan *plan, const ProgramInstruction *instruction, uint32_t *address, uint32_t *value) {
  Instruction in = decode(instruction->opcode, instruction->address & 1);
  if (!flow_literal(&in, instruction->address, address)) return false;
  uint32_t offset = *address & (ROM_WINDOW - 1);
  const uint8_t *bytes = NULL;
  if (instruction->address < BIOS_SIZE - 8 && *address < BIOS_SIZE) bytes = plan->bios + *address;
  if (address_in_rom(*address) && offset >= plan->plain.start && offset < plan->plain.end)
    bytes = plan->rom->data + offset;
  if (bytes) memcpy(value, bytes, sizeof *value);
  return bytes;
}
