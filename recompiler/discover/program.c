/* Discovery, from the surest source to the least: what ran, symbols, control flow, and guesses. */
#include "recompiler/discover/program.h"

#include "recompiler/discover/explore.h"
#include "recompiler/discover/flow.h"
#include "recompiler/discover/overlays.h"
#include "recompiler/discover/partition.h"
#include "recompiler/discover/speculate.h"
#include "runtime/core/bios/bios.h"

enum {
  VECTOR_SWI = 0x08,
  VECTOR_IRQ = 0x18,
  FUNCTION_REACH = 4096, /* an indirect jump that goes further is taken for a tail call */
  FUNCTION = MARK_ENTRY | MARK_ROOT,
};

PlainRom rom_plain_part(const Rom *rom) {
  Cart *cart = alloc_zeroed(1, sizeof *cart);
  cart_insert(cart, rom->data, rom->multiboot ? 0 : rom->size);
  PlainRom plain = {cart->plain_start, cart->plain_end};
  free(cart);
  return plain;
}

static void give_runs(Space *space, const Coverage *profile) {
  for (size_t i = 0; i < profile->runs.count; i++) {
    const CoverageRun *run = &profile->runs.items[i];
    if (run->start - space->base < space->size) VECTOR_PUSH(&space->runs, run);
  }
}

static void add_fixed_spaces(Tracer *tracer, const Rom *rom, const uint8_t *bios, const Coverage *profile) {
  Space space = space_make(0, BIOS_SIZE, bios ? bios : bios_image, 0);
  give_runs(&space, profile);
  VECTOR_PUSH(&tracer->spaces, space);
  PlainRom plain = rom_plain_part(rom);
  for (uint32_t window = ROM_BASE; address_in_rom(window) && plain.end; window += ROM_WINDOW) {
    space = space_make(window, plain.end, rom->data, 0);
    space_mark_range(&space, window, plain.start, MARK_ABSENT);
    give_runs(&space, profile);
    if (window == ROM_BASE || space.runs.count)
      VECTOR_PUSH(&tracer->spaces, space);
    else
      space_free(&space);
  }
}

/* Marks a run's instructions, and returns whether it ended by going to another function. */
static bool mark_run(Space *space, const CoverageRun *run) {
  FlowContext context = {0};
  Flow flow = FLOW_NEXT;
  uint32_t address = run->start;
  for (uint32_t i = 0; i < run->length; i++, address += instruction_size(address)) {
    if (!space_has_instruction(space, address)) continue;
    space_set(space, address, MARK_EXECUTED);
    Instruction in = space_decode(space, address);
    flow = flow_next(&context, &in);
  }
  bool far = run->target - address + FUNCTION_REACH > 2 * FUNCTION_REACH;
  return run->ending == RUN_BRANCHED && (flow == FLOW_INDIRECT_CALL || (flow == FLOW_INDIRECT_JUMP && far));
}

static void trace_profile(Tracer *tracer) {
  Addresses functions = {0};
  for (size_t s = 0; s < tracer->spaces.count; s++) {
    Space *space = &tracer->spaces.items[s];
    for (size_t r = 0; r < space->runs.count; r++)
      if (mark_run(space, space->runs.items[r])) VECTOR_PUSH(&functions, space->runs.items[r]->target);
  }
  for (size_t s = 0; s < tracer->spaces.count; s++) {
    Space *space = &tracer->spaces.items[s];
    for (size_t i = 0; i < functions.count; i++)
      if (space_has_instruction(space, functions.items[i]) && space_is(space, functions.items[i], MARK_EXECUTED))
        space_set(space, functions.items[i], FUNCTION);
    /* In the order of their addresses, so that each line is followed from its start, with its constants. */
    for (size_t r = space->runs.count; r--;) {
      const CoverageRun *run = space->runs.items[r];
      uint32_t last = run->start + (run->length - 1) * instruction_size(run->start);
      if (space_has_instruction(space, last)) trace_add(tracer, space, last, EVIDENCE_REACHED, 0);
      if (space_has_instruction(space, run->start))
        trace_add(tracer, space, run->start, EVIDENCE_REACHED, run->resumed ? 0 : MARK_ENTRY);
    }
  }
  free(functions.items);
}

/* The space that holds a symbol's own bytes. */
static Space *space_of_symbol(const Tracer *tracer, const Rom *rom, const Symbol *symbol) {
  for (size_t i = 0; i < tracer->spaces.count; i++) {
    Space *space = &tracer->spaces.items[i];
    if (!space_has(space, symbol->address, 2)) continue;
    const uint8_t *bytes = space->bytes + ((symbol->address & ~1u) - space->base);
    if (!space->image || (symbol->offset < rom->size && bytes == rom->data + (symbol->offset & ~1u))) return space;
  }
  return NULL;
}

static void trace_symbol(Tracer *tracer, const Rom *rom, const Symbol *symbol) {
  Space *space = space_of_symbol(tracer, rom, symbol);
  Evidence evidence = space ? EVIDENCE_SYMBOL : EVIDENCE_SPECULATIVE;
  switch (symbol->kind) {
  case SYMBOL_FUNCTION: trace_add(tracer, space, symbol->address, evidence, FUNCTION); break;
  case SYMBOL_MARK_ARM: trace_add(tracer, space, symbol->address, evidence, 0); break;
  case SYMBOL_MARK_THUMB: trace_add(tracer, space, symbol->address | 1, evidence, 0); break;
  case SYMBOL_MARK_DATA:
    if (space) space_mark_range(space, symbol->address, 2, MARK_DATA);
    break;
  default: break;
  }
}

static void guess_at_labels(Tracer *tracer, const Symbols *symbols) {
  for (size_t i = 0; i < symbols->count; i++) {
    if (symbols->items[i].kind != SYMBOL_LABEL) continue;
    trace_add(tracer, NULL, symbols->items[i].address & ~1u, EVIDENCE_SPECULATIVE, FUNCTION);
    trace_add(tracer, NULL, symbols->items[i].address | 1, EVIDENCE_SPECULATIVE, FUNCTION);
    trace_run(tracer);
  }
}

static void trace_entry_points(Tracer *tracer, const Rom *rom) {
  trace_add(tracer, NULL, VECTOR_SWI, EVIDENCE_REACHED, FUNCTION);
  trace_add(tracer, NULL, VECTOR_IRQ, EVIDENCE_REACHED, FUNCTION);
  Space *loaded = NULL;
  for (size_t i = 0; i < tracer->spaces.count; i++)
    if (tracer->spaces.items[i].bytes == rom->data) loaded = &tracer->spaces.items[i];
  uint32_t entry = rom->multiboot ? MULTIBOOT_ENTRY : ROM_BASE;
  trace_add(tracer, loaded, entry, EVIDENCE_REACHED, FUNCTION);
  if (rom->multiboot || rom->size < 4) return;
  /* The header's branch may lie before the plain part of the ROM. */
  Instruction first = decode_arm(space_read(&(Space){.bytes = rom->data}, 0, 4));
  if (first.operation == OP_BRANCH) trace_add(tracer, NULL, flow_target(&first, entry), EVIDENCE_REACHED, FUNCTION);
}

void program_discover(const Rom *rom, const DiscoverOptions *options, Program *program) {
  *program = (Program){0};
  Coverage profile = {0};
  if (options->profile) coverage_merge(&profile, options->profile);
  if (options->explore) explore(rom, options, &profile);

  Tracer tracer = {.vetter.disassembler = disassembler_open()};
  add_fixed_spaces(&tracer, rom, options->bios, &profile);
  overlays_add_spaces(&tracer, rom, &profile);
  trace_profile(&tracer);
  trace_entry_points(&tracer, rom);
  for (size_t i = rom->symbols.count; i--;) trace_symbol(&tracer, rom, &rom->symbols.items[i]);
  trace_run(&tracer);
  speculate(&tracer);
  guess_at_labels(&tracer, &rom->symbols);
  partition(&tracer, &profile, options->small_regions, program);

  for (size_t i = 0; i < tracer.spaces.count; i++) space_free(&tracer.spaces.items[i]);
  free(tracer.spaces.items);
  free(tracer.seeds.items);
  free(tracer.guesses.items);
  disassembler_close(tracer.vetter.disassembler);
  coverage_free(&profile);
}

static int by_address(const void *key, const void *instruction) {
  return ORDER(*(const uint32_t *)key, ((const ProgramInstruction *)instruction)->address);
}

ProgramInstruction *region_find(const ProgramRegion *region, uint32_t address) {
  return bsearch(&address, region->instructions.items, region->instructions.count, sizeof(ProgramInstruction),
                 by_address);
}

void program_free(Program *program) {
  for (size_t i = 0; i < program->regions.count; i++) free(program->regions.items[i].instructions.items);
  free(program->regions.items);
  *program = (Program){0};
}
