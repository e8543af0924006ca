/* The pipeline and the loop. Whatever makes the machine unquiet spends the budget, so one test of it for each
 * instruction tells the plain path from the careful one. */
#include "hw/map.h"
#include "hw/system.h"
#include "runtime/cpu/cpu.h"
#include "runtime/cpu/execute.h"
#include "runtime/cpu/overlap.h"

enum { KEEP_GOING = STOP_WAIT + 1 };

static inline uint32_t current_instruction(const Registers *cpu) {
  return (cpu->r[REG_PC] - 2 * instruction_size(cpu->thumb)) | cpu->thumb;
}

static __attribute__((noinline)) void fill_cache(DecodedInstruction *decoded, uint32_t opcode, bool thumb) {
  decoded->instruction = decode(opcode, thumb);
  decoded->handler = execute_handler(&decoded->instruction);
  decoded->tag = (uint64_t)opcode + 1;
}

/* A slot is chosen by address and checked by opcode, so code that changes needs no invalidation. */
SPECIALISED const DecodedInstruction *decode_current(Machine *machine, bool thumb) {
  const Registers *cpu = &machine->gba.cpu;
  uint32_t slot = cpu->r[REG_PC] / instruction_size(thumb) % INTERPRETER_SLOTS;
  DecodedInstruction *decoded = &machine->interpreter.decoded[thumb][slot];
  if (decoded->tag != (uint64_t)cpu->pipeline[0] + 1) fill_cache(decoded, cpu->pipeline[0], thumb);
  return decoded;
}

static bool is_at_host_call(const Machine *machine) {
  const Registers *cpu = &machine->gba.cpu;
  return bios_is_host_call(cpu->pipeline[0]) && !cpu->thumb && current_instruction(cpu) < BIOS_SIZE &&
         machine->bios.built_in;
}

/* Returns the step to spend. */
SPECIALISED TimingStep shift_pipeline(Gba *gba, uint32_t opcode, bool thumb) {
  Registers *cpu = &gba->cpu;
  cpu->pipeline[0] = cpu->pipeline[1];
  cpu->pipeline[1] = opcode;
  return timing_fetch(&gba->bus.waits, gba->bus.timing, (cpu->r[REG_PC] & ~1u) | thumb);
}

static void fetch(Gba *gba) {
  Registers *cpu = &gba->cpu;
  if (gba->scheduler.budget <= 0) bus_wait(gba);
  TimingStep step = shift_pipeline(gba, map_fetch(gba, cpu->r[REG_PC], instruction_size(cpu->thumb)), cpu->thumb);
  if (gba->scheduler.budget <= 0) irq_stall_for_access(gba, step.cycles);
  execute_spend(gba, step);
}

void interpreter_refill(Gba *gba) {
  Registers *cpu = &gba->cpu;
  cpu->pipeline[1] = 0;
  for (unsigned i = 0; i < 2; i++) {
    fetch(gba);
    cpu->r[REG_PC] += instruction_size(cpu->thumb);
  }
  cpu->branching = false;
}

/* What happens between two instructions. */
static unsigned attend(Machine *machine) {
  Gba *gba = &machine->gba;
  Registers *cpu = &gba->cpu;
  if (!gba->paused && gba->scheduler.budget <= 0) scheduler_run(gba);
  if (gba->paused || gba->halted) return STOP_WAIT;
  if (!(cpu->control & PSR_IRQ_DISABLE) && irq_is_felt(&gba->irq, gba_now(gba))) return STOP_INTERRUPT;
  if (gba->dma.active) bus_wait(gba);
  if (gba->dma.active) return STOP_WAIT;
  return is_at_host_call(machine) ? STOP_HOST_CALL : KEEP_GOING;
}

static void enter_interrupt(Gba *gba) {
  gba->cpu.banks_overlap = false;
  fetch(gba);
  execute_exception(gba, EXCEPTION_IRQ, (current_instruction(&gba->cpu) & ~1u) + 4);
}

/* One instruction, whatever is going on. */
static InterpreterStop step_carefully(Machine *machine) {
  Gba *gba = &machine->gba;
  Registers *cpu = &gba->cpu;
  uint32_t current = current_instruction(cpu);
  unsigned reason = attend(machine);
  if (reason == STOP_INTERRUPT) enter_interrupt(gba);
  if (reason != KEEP_GOING) return (InterpreterStop){current, (uint8_t)reason};

  const DecodedInstruction *decoded = decode_current(machine, cpu->thumb);
  bool banks_overlap = cpu->banks_overlap;
  cpu->banks_overlap = false;
  fetch(gba);
  if (condition_holds(cpu, decoded->instruction.condition)) {
    if (banks_overlap)
      overlap_execute(machine, decoded);
    else
      decoded->handler(machine, &decoded->instruction);
  }
  uint32_t size = instruction_size(current);
  if (!cpu->branching) cpu->r[REG_PC] += size;
  return (InterpreterStop){current + size, cpu->branching ? STOP_BRANCH : KEEP_GOING};
}

/* Runs a quiet machine while its code is in plain memory and no event is due. */
SPECIALISED InterpreterStop run_plainly(Machine *machine, bool thumb) {
  Gba *gba = &machine->gba;
  Registers *cpu = &gba->cpu;
  uint32_t size = instruction_size(thumb);
  uint32_t pc = cpu->r[REG_PC];
  MapWindow window = map_window(gba, pc);
  const uint8_t *code = window.data;
  uint32_t end = pc + window.size;
  for (; pc != end && gba->scheduler.budget > 0; code += size) {
    if (!thumb && bios_is_host_call(cpu->pipeline[0])) break;
    const DecodedInstruction *decoded = decode_current(machine, thumb);
    execute_spend(gba, shift_pipeline(gba, load_bytes(code, size), thumb));
    unsigned condition = decoded->instruction.condition;
    if (condition == COND_AL || condition_holds(cpu, condition)) {
      decoded->handler(machine, &decoded->instruction);
      if (cpu->branching) return (InterpreterStop){(pc - size) | thumb, STOP_BRANCH};
    }
    cpu->r[REG_PC] = pc += size;
  }
  return (InterpreterStop){0, KEEP_GOING};
}

/* Returns false if the machine must wait first. */
static bool start(Gba *gba) {
  gba_notice(gba);
  if (!gba->cpu.branching) return true;
  if (gba->paused || gba->halted) return false;
  if (gba->scheduler.budget <= 0) bus_wait(gba);
  if (gba->dma.active) return false;
  interpreter_refill(gba);
  return true;
}

InterpreterStop interpreter_run(Machine *machine) {
  Gba *gba = &machine->gba;
  if (!start(gba)) return (InterpreterStop){registers_code(&gba->cpu), STOP_WAIT};
  for (;;) {
    InterpreterStop stop = gba->cpu.thumb ? run_plainly(machine, true) : run_plainly(machine, false);
    if (stop.reason == KEEP_GOING) stop = step_carefully(machine);
    if (stop.reason != KEEP_GOING) return stop;
  }
}

InterpreterStop interpreter_step(Machine *machine) {
  Gba *gba = &machine->gba;
  if (!start(gba)) return (InterpreterStop){registers_code(&gba->cpu), STOP_WAIT};
  InterpreterStop stop = step_carefully(machine);
  if (stop.reason == KEEP_GOING) stop.reason = STOP_WAIT;
  return stop;
}

void interpreter_load_pipeline(Gba *gba) {
  Registers *cpu = &gba->cpu;
  uint32_t size = instruction_size(cpu->thumb);
  cpu->pipeline[0] = map_fetch(gba, cpu->r[REG_PC] - 2 * size, size);
  cpu->pipeline[1] = map_fetch(gba, cpu->r[REG_PC] - size, size);
}

void interpreter_sleep(Gba *gba) { system_sleep(gba); }
