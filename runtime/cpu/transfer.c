/* Loads, stores, block transfers and swaps. */
#include "hw/map.h"
#include "runtime/coverage/recorder.h"
#include "runtime/cpu/cpu.h"
#include "runtime/cpu/execute.h"

enum { ALL_REGISTERS = 16 };

static uint32_t own_address(const Registers *cpu) { return registers_code(cpu) - 2 * instruction_size(cpu->thumb); }

/* If a DMA holds the bus past the end of a frame, the instruction branches to itself, to run once the DMA is over. */
static __attribute__((noinline)) bool win_bus(Gba *gba) {
  bus_wait(gba);
  if (gba->dma.active) interpreter_branch(gba, own_address(&gba->cpu));
  return !gba->dma.active;
}

/* Comes before an instruction's first access, and says whether it goes on. */
SPECIALISED bool begin_accesses(Machine *machine, uint32_t address) {
  if (machine->gba.scheduler.budget <= 0 && !win_bus(&machine->gba)) return false;
  if (machine->recorder) recorder_access(machine->recorder, own_address(&machine->gba.cpu), address);
  return true;
}

/* Whether an access can skip the bus: it is to RAM, and nothing is due. */
static inline bool is_plain(const Gba *gba, uint32_t address) {
  return address_in_ram(address) && gba->scheduler.budget > 0 && !gba->bus.remapped;
}

SPECIALISED void spend_access(Gba *gba, uint32_t address, unsigned width) {
  execute_spend(gba, timing_data(&gba->bus.waits, gba->bus.timing, registers_code(&gba->cpu), address, width, false));
}

SPECIALISED uint32_t read_data(Gba *gba, uint32_t address, unsigned width, bool sequential) {
  if (!is_plain(gba, address)) return bus_read(gba, address, width, sequential);
  spend_access(gba, address, width);
  return load_bytes(gba->memory.ram + memory_ram_offset(address & -width), width);
}

SPECIALISED void write_data(Gba *gba, uint32_t address, uint32_t value, unsigned width, bool sequential) {
  uint32_t offset = memory_ram_offset(address & -width);
  if (!is_plain(gba, address) || gba->memory.watched[offset / 4]) {
    bus_write(gba, address, value, width, sequential);
    return;
  }
  spend_access(gba, address, width);
  store_bytes(gba->memory.ram + offset, value, width);
}

SPECIALISED void idle(Gba *gba) {
  if (gba->scheduler.budget > 0)
    execute_spend(gba, timing_idle(&gba->bus.waits, gba->bus.timing, registers_code(&gba->cpu)));
  else
    bus_idle(gba);
}

typedef struct {
  uint32_t address, new_base;
} Addressing;

SPECIALISED Addressing address_single(const Registers *cpu, const Instruction *instruction) {
  uint32_t base = execute_base(cpu, instruction);
  uint32_t offset = alu_operand(cpu, instruction, (OperandKind)instruction->operand).value;
  uint32_t moved = instruction->up ? base + offset : base - offset;
  return (Addressing){instruction->pre_index ? moved : base, moved};
}

SPECIALISED void load(Machine *machine, const Instruction *instruction, unsigned width, bool is_signed) {
  Gba *gba = &machine->gba;
  Addressing at = address_single(&gba->cpu, instruction);
  if (!begin_accesses(machine, at.address)) return;
  uint32_t value = cpu_align_loaded(read_data(gba, at.address, width, false), at.address, width, is_signed);
  idle(gba);
  if (instruction->write_back && instruction->rn != instruction->rd)
    execute_set_register(gba, instruction->rn, at.new_base);
  execute_set_register(gba, instruction->rd, value);
}

SPECIALISED void store(Machine *machine, const Instruction *instruction, unsigned width) {
  Gba *gba = &machine->gba;
  Addressing at = address_single(&gba->cpu, instruction);
  if (!begin_accesses(machine, at.address)) return;
  write_data(gba, at.address, execute_late_register(&gba->cpu, instruction->rd), width, false);
  if (instruction->write_back) execute_set_register(gba, instruction->rn, at.new_base);
}

static void load_u8(Machine *machine, const Instruction *instruction) { load(machine, instruction, 1, false); }
static void load_s8(Machine *machine, const Instruction *instruction) { load(machine, instruction, 1, true); }
static void load_u16(Machine *machine, const Instruction *instruction) { load(machine, instruction, 2, false); }
static void load_s16(Machine *machine, const Instruction *instruction) { load(machine, instruction, 2, true); }
static void load_u32(Machine *machine, const Instruction *instruction) { load(machine, instruction, 4, false); }
static void store_u8(Machine *machine, const Instruction *instruction) { store(machine, instruction, 1); }
static void store_u16(Machine *machine, const Instruction *instruction) { store(machine, instruction, 2); }
static void store_u32(Machine *machine, const Instruction *instruction) { store(machine, instruction, 4); }

static void swap(Machine *machine, const Instruction *instruction) {
  Gba *gba = &machine->gba;
  uint32_t address = gba->cpu.r[instruction->rn];
  if (!begin_accesses(machine, address)) return;
  uint32_t value = bus_read(gba, address, instruction->width, false);
  bus_write(gba, address, execute_late_register(&gba->cpu, instruction->rm), instruction->width, false);
  bus_idle(gba);
  execute_set_register(gba, instruction->rd, cpu_align_loaded(value, address, instruction->width, false));
}

/* An empty list transfers r15 alone, but moves the base as a full one does. */
static uint32_t register_list(const Instruction *instruction) {
  return instruction->immediate ? instruction->immediate : 1u << REG_PC;
}

/* The lowest register is always at the lowest address, and goes first. */
static inline Addressing address_block(const Registers *cpu, const Instruction *instruction) {
  uint32_t base = cpu->r[instruction->rn];
  uint32_t size = 4 * (instruction->immediate ? (uint32_t)__builtin_popcount(instruction->immediate) : ALL_REGISTERS);
  uint32_t lowest = instruction->up ? base : base - size;
  return (Addressing){instruction->pre_index == instruction->up ? lowest + 4 : lowest,
                      instruction->up ? base + size : base - size};
}

SPECIALISED uint32_t *listed_register(Registers *cpu, unsigned index, bool user_bank) {
  return user_bank ? cpu_user_register(cpu, index) : &cpu->r[index];
}

/* The base is written back in the second cycle, to the bank that the transfer has selected by then. */
SPECIALISED void write_base(Registers *cpu, const Instruction *instruction, uint32_t value, bool user_bank) {
  if (instruction->write_back && instruction->rn != REG_PC) *listed_register(cpu, instruction->rn, user_bank) = value;
}

SPECIALISED void load_block(Machine *machine, const Instruction *instruction, bool user_bank) {
  Gba *gba = &machine->gba;
  Addressing at = address_block(&gba->cpu, instruction);
  if (!begin_accesses(machine, at.address)) return;
  write_base(&gba->cpu, instruction, at.new_base, user_bank);
  uint32_t list = register_list(instruction);
  uint32_t value = 0;
  for (uint32_t left = list; left; left &= left - 1, at.address += 4) {
    unsigned index = (unsigned)__builtin_ctz(left);
    value = read_data(gba, at.address, 4, left != list);
    if (index != REG_PC) *listed_register(&gba->cpu, index, user_bank) = value;
  }
  idle(gba);
  if (bit_set(list, REG_PC))
    execute_jump(gba, value, instruction->user_bank);
  else if (user_bank)
    cpu_end_user_load(gba);
}

SPECIALISED void store_block(Machine *machine, const Instruction *instruction, bool user_bank) {
  Gba *gba = &machine->gba;
  Addressing at = address_block(&gba->cpu, instruction);
  if (!begin_accesses(machine, at.address)) return;
  uint32_t list = register_list(instruction);
  for (uint32_t left = list; left; left &= left - 1, at.address += 4) {
    unsigned index = (unsigned)__builtin_ctz(left);
    uint32_t value =
        index == REG_PC ? execute_late_register(&gba->cpu, REG_PC) : *listed_register(&gba->cpu, index, user_bank);
    write_data(gba, at.address, value, 4, left != list);
    if (left == list) write_base(&gba->cpu, instruction, at.new_base, user_bank);
  }
}

static void load_multiple(Machine *machine, const Instruction *instruction) { load_block(machine, instruction, false); }
static void load_user(Machine *machine, const Instruction *instruction) { load_block(machine, instruction, true); }
static void store_multiple(Machine *machine, const Instruction *instruction) {
  store_block(machine, instruction, false);
}
static void store_user(Machine *machine, const Instruction *instruction) { store_block(machine, instruction, true); }

InstructionHandler *transfer_handler(const Instruction *instruction) {
  static InstructionHandler *const loads[2][3] = {{load_u8, load_u16, load_u32}, {load_s8, load_s16, load_u32}};
  static InstructionHandler *const stores[3] = {store_u8, store_u16, store_u32};
  switch (instruction->operation) {
  case OP_LOAD: return loads[instruction->is_signed][instruction->width / 2];
  case OP_STORE: return stores[instruction->width / 2];
  case OP_LOAD_MULTIPLE: return instruction_uses_user_bank(instruction) ? load_user : load_multiple;
  case OP_STORE_MULTIPLE: return instruction_uses_user_bank(instruction) ? store_user : store_multiple;
  default: return swap;
  }
}
