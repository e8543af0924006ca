#include "tests/core/rig.h"

#include "hw/map.h"
#include "runtime/support/alloc.h"
#include "tests/support/random.h"

Rig *rig_create(void) {
  Rig *rig = alloc_zeroed(1, sizeof *rig);
  rig->game = (Game){.rom = rig->rom, .rom_size = RIG_ROM_SIZE};
  rig->machine = machine_create(&rig->game, true);
  rig->gba = &rig->machine->gba;
  rig->r = rig->gba->cpu.r;
  rig->seed = 1;
  rig_enter(rig, IWRAM_BASE);
  return rig;
}

void rig_destroy(Rig *rig) {
  machine_destroy(rig->machine);
  free(rig);
}

int rig_setup(void **state) {
  *state = rig_create();
  return 0;
}

int rig_teardown(void **state) {
  rig_destroy(*state);
  return 0;
}

uint32_t rig_random(Rig *rig) { return random_word(&rig->seed); }

void rig_store(Rig *rig, uint32_t address, uint32_t value, unsigned width) {
  if (address_in_rom(address))
    store_bytes(rig->rom + address % RIG_ROM_SIZE, value, width);
  else if (address < BIOS_SIZE)
    store_bytes(rig->gba->memory.bios + address, value, width);
  else
    bus_poke(rig->gba, address, value, width);
}

void rig_enter(Rig *rig, uint32_t code) {
  Gba *gba = rig->gba;
  gba->cpu.thumb = code & 1;
  gba->cpu.branching = false;
  gba->cpu.r[REG_PC] = (code & ~1u) + 2 * instruction_size(code);
  gba->bus.timing = address_in_rom(code) ? TIMING_SEQUENTIAL : TIMING_FLUSHED;
  interpreter_load_pipeline(gba);
}

void rig_load(Rig *rig, uint32_t code, const uint32_t *opcodes, size_t count) {
  unsigned size = instruction_size(code);
  for (uint32_t i = 0; i < count; i++) rig_store(rig, (code & ~1u) + i * size, opcodes[i], size);
  rig_enter(rig, code);
}

Cycles rig_step(Rig *rig, unsigned count) {
  Cycles start = gba_now(rig->gba);
  while (count--) {
    scheduler_run(rig->gba);
    rig->gba->paused = false;
    interpreter_step(rig->machine);
    if (rig->gba->cpu.branching) interpreter_refill(rig->gba);
  }
  return gba_now(rig->gba) - start;
}

uint32_t rig_pc(const Rig *rig) {
  uint32_t code = registers_code(&rig->gba->cpu);
  return code - 2 * instruction_size(code);
}

void rig_wait(Rig *rig, Cycles cycles) {
  Gba *gba = rig->gba;
  Cycles end = gba_now(gba) + cycles;
  for (;;) {
    gba->paused = false;
    bus_wait(gba);
    Cycles left = end - gba_now(gba);
    if (left <= 0 && !gba->dma.active) break;
    scheduler_run_for_dma(gba);
    if (!gba->dma.active) gba->scheduler.budget -= left < gba->scheduler.budget ? (int32_t)left : gba->scheduler.budget;
  }
  gba->paused = false;
}

uint16_t rig_read(Rig *rig, uint32_t offset) { return (uint16_t)bus_peek(rig->gba, IO_BASE + offset, 2); }

void rig_write(Rig *rig, uint32_t offset, uint16_t value) { bus_poke(rig->gba, IO_BASE + offset, value, 2); }
