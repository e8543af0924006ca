/* The helpers for loads and stores. Mirrors of RAM come here and have a short way; the rest goes
 * through the bus exactly as from the interpreter. */
#include "hw/io.h"
#include "hw/map.h"
#include "hw/ppu/access.h"
#include "runtime/core/cpu/cpu.h"
#include "runtime/core/dispatch/helper.h"

#include <string.h>

#define OUT_OF_LINE static __attribute__((noinline))

/* What an instruction moves: `count` units of `width` bytes. */
typedef struct {
  uint8_t width, count;
  bool stores, is_signed;
} Shape;

INLINED uint32_t stored_register(const Machine *machine, NativeSite site, unsigned index) {
  return index == REG_PC ? (site.code & ~1u) + instruction_size(site.code) : machine->gba.cpu.r[index];
}

INLINED bool is_plain_ram(const Memory *memory, uint32_t address, Shape shape) {
  uint32_t offset = memory_ram_offset(address), last = (shape.count - 1u) * shape.width;
  if (shape.count > 1 && (!address_in_ram(address + last) || memory_ram_offset(address + last) != offset + last))
    return false;
  for (unsigned i = 0; shape.stores && i < shape.count; i++)
    if (memory->watched[offset / 4 + i]) return false;
  return true;
}

/* Whether the accesses are aligned, and have no effect but on RAM. */
INLINED bool is_plain(const Machine *machine, uint32_t address, Shape shape) {
  return !(address & (shape.width - 1)) && address_in_ram(address) &&
         is_plain_ram(&machine->gba.memory, address, shape);
}

INLINED uint8_t *ram_at(Machine *machine, uint32_t address) {
  return machine->gba.memory.ram + memory_ram_offset(address);
}

/* Returns the budget after plain accesses, or 0, having changed nothing, if they are not plain or leave too little. */
INLINED int32_t spend_plainly(Machine *machine, int32_t budget, uint32_t state, NativeSite site, uint32_t address,
                              Shape shape) {
  if (!is_plain(machine, address, shape)) return 0;
  Bus *bus = &machine->gba.bus;
  TimingStep step = {0, (TimingState)state};
  for (unsigned i = 0; i < shape.count; i++) {
    step = timing_data(&bus->waits, step.state, site.code, address + i * shape.width, shape.width, i > 0);
    budget -= step.cycles;
  }
  if (!shape.stores) {
    step = timing_idle(&bus->waits, step.state, site.code);
    budget -= step.cycles;
  }
  if (budget <= site.margin) return 0;
  bus->timing = step.state;
  return budget;
}

/* The same for halfwords and words of video memory, which a store marks. */
INLINED int32_t spend_in_video(Machine *machine, int32_t budget, uint32_t state, NativeSite site, uint32_t address,
                               Shape shape) {
  Gba *gba = &machine->gba;
  uint32_t size = shape.count * shape.width, offset = memory_video_offset(address);
  unsigned cycles = (address >> 24 == REGION_OAM ? shape.count : size / 2) + !shape.stores;
  Cycles now = gba->scheduler.deadline - budget;
  if (address % shape.width) return 0;
  int wait = 0;
  if (!ppu_leaves_free(gba, now + cycles, address, size)) {
    if (shape.width != 4) return 0;
    wait = ppu_direct_wait(&gba->ppu, now, address - VRAM_BASE, shape.count, shape.stores);
  }
  budget -= wait + (int32_t)cycles;
  if (wait < 0 || budget <= site.margin) return 0;
  gba->bus.timing = timing_pass(&gba->bus.waits, (TimingState)state, site.code, cycles);
  uint8_t *dirty = gba->memory.video_dirty;
  _Static_assert(sizeof gba->cpu.r <= 1 << VIDEO_DIRTY_SHIFT, "a block meets at most two granules");
  if (shape.stores) dirty[offset >> VIDEO_DIRTY_SHIFT] = dirty[(offset + size - 1) >> VIDEO_DIRTY_SHIFT] = 1;
  return budget;
}

INLINED uint8_t *video_at(Machine *machine, uint32_t address) {
  return machine->gba.memory.video + memory_video_offset(address);
}

/* Returns the budget and sets `bytes`, as the two above. */
INLINED int32_t spend_on_block(Machine *machine, int32_t budget, uint32_t state, NativeSite site, uint32_t address,
                               bool stores, uint8_t **bytes) {
  Shape shape = {4, (uint8_t)__builtin_popcount(site.registers), stores, false};
  if (address_in_video(address)) {
    *bytes = video_at(machine, address);
    return spend_in_video(machine, budget, state, site, address, shape);
  }
  *bytes = ram_at(machine, address);
  return spend_plainly(machine, budget, state, site, address, shape);
}

static bool is_writable(uint32_t code) { return code - EWRAM_BASE < ROM_BASE - EWRAM_BASE; }

/* Such code may be changed by what follows, and the CPU has already fetched its next two instructions. */
static HelperMark begin(Machine *machine, int32_t budget, uint32_t state, NativeSite site) {
  HelperMark mark = helper_enter(machine, budget, state, site);
  if (is_writable(site.code)) helper_load_pipeline(&machine->gba, site);
  return mark;
}

static int32_t end(Machine *machine, HelperMark mark, NativeSite site) {
  if (helper_may_go_on(machine, mark, site)) return machine->gba.scheduler.budget;
  if (!is_writable(site.code)) helper_load_pipeline(&machine->gba, site);
  return helper_leave(machine, site);
}

static int32_t end_with_pc(Machine *machine, HelperMark mark, NativeSite site, bool restores_cpsr) {
  if (helper_may_go_on(machine, mark, site)) return machine->gba.scheduler.budget;
  return helper_leave_by_branch(machine, site, machine->dispatch.loaded_pc, restores_cpsr);
}

/* Translated code would run the new instructions where the CPU runs the ones that it has fetched. */
static void leave_if_fetched(Machine *machine, NativeSite site, uint32_t address) {
  uint32_t next = helper_next(site) & ~3u, distance = UINT32_MAX;
  if (address_in_ram(next) && address_in_ram(address)) distance = memory_ram_offset(address) - memory_ram_offset(next);
  if (address_in_video(next) && address_in_video(address))
    distance = memory_video_offset(address) - memory_video_offset(next);
  if (distance < 3 * sizeof(uint32_t)) machine->dispatch.must_leave = true;
}

/* The first access of an instruction starts with budget to spare, so no event or DMA comes before it. */
INLINED int32_t first_access(Machine *machine, int32_t budget, uint32_t state, NativeSite site, uint32_t address,
                             unsigned width) {
  Bus *bus = &machine->gba.bus;
  TimingStep step = timing_data(&bus->waits, (TimingState)state, site.code, address, width, false);
  helper_enter(machine, budget, step.state, site);
  ppu_await(&machine->gba, address, width);
  return step.cycles;
}

int32_t helper_end_store_carefully(Machine *machine, NativeSite site) {
  helper_load_pipeline(&machine->gba, site);
  return helper_leave(machine, site);
}

int32_t helper_end_load_carefully(Machine *machine, NativeSite site) {
  Gba *gba = &machine->gba;
  if (site.registers != REG_PC) helper_load_pipeline(gba, site);
  bus_idle(gba);
  return site.registers == REG_PC ? helper_leave_by_branch(machine, site, machine->dispatch.loaded_pc, false)
                                  : helper_leave(machine, site);
}

INLINED int32_t load_by_bus(Machine *machine, int32_t budget, uint32_t state, NativeSite site, uint32_t address,
                            uint32_t polling, Shape shape) {
  Gba *gba = &machine->gba;
  int32_t cycles = first_access(machine, budget, state, site, address, shape.width);
  if (polling) helper_limit_polling(machine, bus_stable_until(gba, address, shape.width));
  uint32_t unit = map_read(gba, address, shape.width);
  return helper_end_load(machine, site, cpu_align_loaded(unit, address, shape.width, shape.is_signed), cycles);
}

/* For a store that may change the instructions already fetched, or the memory that they came from. */
OUT_OF_LINE int32_t store_carefully(Machine *machine, int32_t budget, uint32_t state, NativeSite site, uint32_t address,
                                    uint32_t value, unsigned width) {
  HelperMark mark = begin(machine, budget, state, site);
  leave_if_fetched(machine, site, address);
  bus_write(&machine->gba, address, value, width, false);
  return end(machine, mark, site);
}

INLINED int32_t store_by_bus(Machine *machine, int32_t budget, uint32_t state, NativeSite site, uint32_t address,
                             uint32_t value, unsigned width) {
  Gba *gba = &machine->gba;
  if (address_in_ram(address) || address_in_video(site.code) ||
      address - (IO_BASE + IO_MEMORY_CONTROL) < 0x1000000 - IO_MEMORY_CONTROL)
    return store_carefully(machine, budget, state, site, address, value, width);
  int32_t cycles = first_access(machine, budget, state, site, address, width);
  map_write(gba, address, value, width, 0);
  return helper_end_store(machine, site, cycles);
}

INLINED int32_t load(Machine *machine, int32_t budget, uint32_t state, NativeSite site, uint32_t address,
                     uint32_t polling, Shape shape) {
  int32_t left = spend_plainly(machine, budget, state, site, address, shape);
  if (!left) return load_by_bus(machine, budget, state, site, address, polling, shape);
  uint32_t value = 0;
  memcpy(&value, ram_at(machine, address), shape.width);
  *helper_load_destination(machine, site.registers) =
      shape.is_signed ? (uint32_t)sign_extend(value, 8u * shape.width) : value;
  return left;
}

INLINED int32_t store(Machine *machine, int32_t budget, uint32_t state, NativeSite site, uint32_t address,
                      uint32_t value, uint8_t width) {
  Shape shape = {width, 1, true, false};
  int32_t left = spend_plainly(machine, budget, state, site, address, shape);
  if (left) {
    memcpy(ram_at(machine, address), &value, width);
    return left;
  }
  /* The bus renews the timetable of the backgrounds' VRAM, after which translated code goes there by itself. */
  if (width > 1 && address_in_video(address) && address - VRAM_BASE >= lcd_bg_vram_size(&machine->gba.ppu.lcd))
    left = spend_in_video(machine, budget, state, site, address, shape);
  if (!left) return store_by_bus(machine, budget, state, site, address, value, width);
  memcpy(video_at(machine, address), &value, width);
  return left;
}

OUT_OF_LINE int32_t load_block_by_bus(Machine *machine, int32_t budget, uint32_t state, NativeSite site,
                                      uint32_t address, bool user) {
  Gba *gba = &machine->gba;
  HelperMark mark = begin(machine, budget, state, site);
  bool has_pc = bit_set(site.registers, REG_PC);
  for (unsigned left = site.registers; left; left &= left - 1, address += 4) {
    unsigned index = (unsigned)__builtin_ctz(left);
    uint32_t *to = user && !has_pc ? cpu_user_register(&gba->cpu, index) : helper_load_destination(machine, index);
    *to = bus_read(gba, address, 4, left != site.registers);
  }
  bus_idle(gba);
  if (user && !has_pc) cpu_end_user_load(gba);
  return has_pc ? end_with_pc(machine, mark, site, user) : end(machine, mark, site);
}

/* `first` is the first word, or NULL to store the user bank. */
OUT_OF_LINE int32_t store_block_by_bus(Machine *machine, int32_t budget, uint32_t state, NativeSite site,
                                       uint32_t address, const uint32_t *first) {
  Gba *gba = &machine->gba;
  HelperMark mark = begin(machine, budget, state, site);
  for (unsigned left = site.registers; left; left &= left - 1, address += 4) {
    unsigned index = (unsigned)__builtin_ctz(left);
    uint32_t value =
        first || index == REG_PC ? stored_register(machine, site, index) : *cpu_user_register(&gba->cpu, index);
    leave_if_fetched(machine, site, address);
    bus_write(gba, address, first && left == site.registers ? *first : value, 4, left != site.registers);
  }
  return end(machine, mark, site);
}

static int32_t swap(Machine *machine, int32_t budget, uint32_t state, NativeSite site, uint32_t address, uint32_t value,
                    unsigned width) {
  Gba *gba = &machine->gba;
  HelperMark mark = begin(machine, budget, state, site);
  leave_if_fetched(machine, site, address);
  gba->cpu.r[site.registers] = cpu_align_loaded(bus_read(gba, address, width, false), address, width, false);
  bus_write(gba, address, value, width, false);
  bus_idle(gba);
  return end(machine, mark, site);
}

/* Each kind of access has a function of its own, so that the test for a register needs no frame. */
OUT_OF_LINE HELPER(load_u8) { return load(machine, budget, state, site, address, value, (Shape){1, 1, false, false}); }
OUT_OF_LINE HELPER(load_u16) { return load(machine, budget, state, site, address, value, (Shape){2, 1, false, false}); }
OUT_OF_LINE HELPER(load_u32) { return load(machine, budget, state, site, address, value, (Shape){4, 1, false, false}); }
OUT_OF_LINE HELPER(store_u8) { return store(machine, budget, state, site, address, value, 1); }
OUT_OF_LINE HELPER(store_u16) { return store(machine, budget, state, site, address, value, 2); }
OUT_OF_LINE HELPER(store_u32) { return store(machine, budget, state, site, address, value, 4); }

INLINED bool is_register(uint32_t address, unsigned width) {
  return (address & ~(IO_REGISTERS_SIZE - width)) == IO_BASE;
}

INLINED int32_t store_anywhere(Machine *machine, int32_t budget, uint32_t state, NativeSite site, uint32_t address,
                               uint32_t value, unsigned width) {
  static NativeHelper *const to_memory[] = {store_u8, store_u16, store_u32};
  static NativeHelper *const to_register[] = {helper_store_io_u8, helper_store_io_u16, helper_store_io_u32};
  Gba *gba = &machine->gba;
  if (address == IO_BASE + IO_IME && budget > site.margin + 1 && irq_write_idle_ime(&gba->irq, value)) {
    gba->bus.timing = timing_pass(&gba->bus.waits, (TimingState)state, site.code, 1);
    return budget - 1;
  }
  if (is_register(address, width) && !address_in_video(site.code))
    return to_register[width / 2](machine, budget, state, site, address, value);
  return to_memory[width / 2](machine, budget, state, site, address, value);
}

HELPER(native_load_u8) {
  return (is_register(address, 1) ? helper_load_io_u8 : load_u8)(machine, budget, state, site, address, value);
}
HELPER(native_load_u16) {
  return (is_register(address, 2) ? helper_load_io_u16 : load_u16)(machine, budget, state, site, address, value);
}
HELPER(native_load_u32) {
  return (is_register(address, 4) ? helper_load_io_u32 : load_u32)(machine, budget, state, site, address, value);
}
HELPER(native_load_s8) { return load(machine, budget, state, site, address, value, (Shape){1, 1, false, true}); }
HELPER(native_load_s16) { return load(machine, budget, state, site, address, value, (Shape){2, 1, false, true}); }
HELPER(native_store_u8) { return store_anywhere(machine, budget, state, site, address, value, 1); }
HELPER(native_store_u16) { return store_anywhere(machine, budget, state, site, address, value, 2); }
HELPER(native_store_u32) { return store_anywhere(machine, budget, state, site, address, value, 4); }
HELPER(native_swap_u8) { return swap(machine, budget, state, site, address, value, 1); }
HELPER(native_swap_u32) { return swap(machine, budget, state, site, address, value, 4); }

HELPER(native_load_block) {
  (void)value;
  uint8_t *from;
  int32_t budget_left = spend_on_block(machine, budget, state, site, address, false, &from);
  if (!budget_left) return load_block_by_bus(machine, budget, state, site, address, false);
  for (unsigned left = site.registers; left; left &= left - 1, from += 4)
    memcpy(helper_load_destination(machine, (unsigned)__builtin_ctz(left)), from, 4);
  return budget_left;
}

HELPER(native_store_block) {
  uint8_t *to;
  int32_t budget_left = spend_on_block(machine, budget, state, site, address, true, &to);
  if (!budget_left) return store_block_by_bus(machine, budget, state, site, address, &(uint32_t){value});
  memcpy(to, &value, 4);
  uint32_t *registers = machine->gba.cpu.r;
  registers[REG_PC] = stored_register(machine, site, REG_PC); /* translated code does not keep it */
  for (unsigned left = site.registers; (left &= left - 1);) memcpy(to += 4, &registers[__builtin_ctz(left)], 4);
  return budget_left;
}

HELPER(native_load_user_block) {
  (void)value;
  return load_block_by_bus(machine, budget, state, site, address, true);
}

HELPER(native_store_user_block) {
  (void)value;
  return store_block_by_bus(machine, budget, state, site, address, NULL);
}
