/* Lifts loads and stores. One whose memory is known goes straight there. Any other tries the memory that the profile
 * saw it reach, then the table of pages, and leaves the rest to a helper. */
#include "recompiler/lift/area.h"

enum {
  MAX_WORDS = 16,
  HOT_COUNT = 512,  /* an instruction that ran this often gets a path for the memory that it reached */
  DEVICE_COUNT = 8, /* and one that reached only devices this often goes straight to the helper */
  VRAM = 1 << REGION_VRAM,
  RAM = 1 << REGION_EWRAM | 1 << REGION_IWRAM,
  PLAIN_REGIONS = RAM | 1 << REGION_ROM0 | 1 << (REGION_ROM0 + 1),
};

typedef struct {
  Access access;
  HelperCall helper;
  uint16_t loads;          /* the registers loaded */
  Value values[MAX_WORDS]; /* those stored, or loaded */
  Value new_base;          /* or NULL */
  bool helper_only;
} Transfer;

/* The values that flow out of the paths of a transfer. */
enum { OUT_BUDGET, OUT_ROW, OUT_LOADED, OUT_COUNT = OUT_LOADED + MAX_WORDS };
_Static_assert((int)OUT_COUNT <= (int)JOIN_VALUES, "a join has room for them");

/* A store of r15 comes a cycle late, and so is one instruction further on. */
static Value stored_register(Lifter *l, unsigned index) {
  Value value = lifter_read(l, index);
  return index == REG_PC ? ir_op_by(&l->ir, LLVMAdd, value, instruction_size(l->current->address)) : value;
}

/* The base is written back after the first word: a block has the old base only if that comes first. */
static void write_back(Lifter *l, Transfer *transfer, bool gathers) {
  if (transfer->new_base) guest_set(&l->guest, l->in.rn, transfer->new_base);
  if (!gathers || l->in.operation != OP_STORE_MULTIPLE) return;
  for (unsigned i = 1, left = l->in.immediate & (l->in.immediate - 1); left; i++, left &= left - 1)
    transfer->values[i] = stored_register(l, (unsigned)__builtin_ctz(left));
}

static void move_data(Lifter *l, const Transfer *transfer, Value pointer, Value *loaded) {
  const Ir *ir = &l->ir;
  Type type = ir_bytes(ir, transfer->access.width);
  for (unsigned i = 0; i < transfer->access.count; i++) {
    Value unit = ir_address(ir, pointer, NULL, 4 * i);
    if (transfer->access.stores)
      ir_store(ir, ir_resize(ir, transfer->values[i], type), unit);
    else
      loaded[i] = LLVMBuildIntCast2(ir->builder, ir_load(ir, type, unit), ir->i32, l->in.is_signed, "");
  }
}

/* What a helper has loaded into the machine. */
static void take_loaded(const Ir *ir, const Transfer *transfer, Value *loaded) {
  for (unsigned left = transfer->loads; left; left &= left - 1) {
    unsigned index = (unsigned)__builtin_ctz(left);
    *loaded++ = index == REG_PC ? ir_get(ir, ir->i32, FIELD(dispatch.loaded_pc)) : guest_get(ir, &(Guest){0}, index);
  }
}

static void finish_load(Lifter *l, const Transfer *transfer) {
  const Value *value = transfer->values;
  for (unsigned left = transfer->loads & ~(1u << REG_PC); left; left &= left - 1)
    guest_set(&l->guest, (unsigned)__builtin_ctz(left), *value++);
  if (bit_set(transfer->loads, REG_PC)) lift_write_pc(l, *value, l->in.user_bank);
}

static void transfer_directly(Lifter *l, Transfer *transfer, Value pointer) {
  write_back(l, transfer, true);
  move_data(l, transfer, pointer, transfer->values);
  clock_spend(l, STEP_PASS, !transfer->access.stores);
  finish_load(l, transfer);
}

static void transfer_by_helper(Lifter *l, Transfer *transfer) {
  write_back(l, transfer, false);
  guest_flush(&l->ir, &l->guest);
  budget_call(l, &l->clock, transfer->helper);
  guest_forget_variables(&l->guest); /* kept across the call, they would only be spilled */
  guest_forget(&l->guest, l->in.user_bank ? UINT16_MAX : transfer->loads);
  if (bit_set(transfer->loads, REG_PC))
    lift_write_pc(l, ir_get(&l->ir, l->ir.i32, FIELD(dispatch.loaded_pc)), l->in.user_bank);
}

typedef enum { PATH_IWRAM, PATH_EWRAM, PATH_PAGE, PATH_VRAM } Path;

/* Returns how many paths are worth trying before the helper. */
static unsigned choose_paths(const Lifter *l, const Access *access, Path *paths) {
  uint32_t address;
  unsigned count = 0, seen = l->current->regions;
  if (ir_constant(access->address, &address)) {
    if (area_is_known_ram(access)) paths[count++] = address >> 24 == REGION_IWRAM ? PATH_IWRAM : PATH_EWRAM;
    if (address - ROM_BASE < ROM_WINDOW && !access->stores) paths[count++] = PATH_PAGE;
    return count;
  }
  bool is_hot = l->current->count >= HOT_COUNT;
  bool vram_fits = access->count == 1 && (access->width == 2 || (access->width == 4 && !l->has_state)) &&
                   !l->is_fixed && !l->polling[lifter_index(l)];
  bool wants_vram = vram_fits && (seen & VRAM ? is_hot || !l->has_state
                                              : !l->has_state && !is_hot && (access->stores || access->width == 2));
  if (l->current->count >= DEVICE_COUNT && seen && !(seen & PLAIN_REGIONS) && !(seen & VRAM)) return 0;
  if (wants_vram && seen == VRAM) paths[count++] = PATH_VRAM;
  if (is_hot && seen == 1 << REGION_IWRAM) paths[count++] = PATH_IWRAM;
  if (is_hot && seen == 1 << REGION_EWRAM) paths[count++] = PATH_EWRAM;
  paths[count++] = PATH_PAGE;
  if (wants_vram && seen != VRAM) paths[count++] = PATH_VRAM;
  return count;
}

static Found enter(Lifter *l, const Access *access, Path path, Block elsewhere, Block slow) {
  if (path == PATH_PAGE) return area_by_page(l, access, elsewhere, slow);
  if (path == PATH_VRAM) return area_in_vram(l, access, elsewhere, slow);
  return area_in_ram(l, access, path == PATH_IWRAM ? REGION_IWRAM : REGION_EWRAM, elsewhere, slow);
}

/* Every path leaves the same steps to pay. With state, that is one whose length depends on what was reached. Without,
 * it is an access to IWRAM, and each path pays for what it takes beyond that. */
static void transfer_by_paths(Lifter *l, Transfer *transfer, const Path *paths, unsigned count) {
  const Ir *ir = &l->ir;
  const Access *access = &transfer->access;
  StepKind chosen = access->stores ? STEP_CHOSEN_STORE : STEP_CHOSEN_LOAD;
  write_back(l, transfer, true);
  guest_flush_registers(ir, &l->guest, l->carried[lifter_index(l)].dirty);
  budget_allow(l, chosen, access_halfwords(access));
  if (l->has_state) clock_settle(l, &l->clock);
  Value row = clock_row(l, &l->clock);
  Clock after = l->clock;
  clock_add(l, &after, l->has_state ? chosen : STEP_PASS,
            l->has_state ? access_halfwords(access) : access->count + !access->stores);

  Join done = {.name = "accessed"};
  Block slow = ir_block(ir, "by_helper");
  for (unsigned i = 0; i < count; i++) {
    Block elsewhere = i + 1 < count ? ir_block(ir, "elsewhere") : slow;
    if (paths[i] == PATH_VRAM) budget_allow(l, STEP_PASS, AREA_VRAM_WAIT);
    Found found = enter(l, access, paths[i], elsewhere, slow);
    Value values[OUT_COUNT] = {found.delay ? ir_op(ir, LLVMSub, after.budget, found.delay) : after.budget,
                               row ? ir_op(ir, LLVMAdd, row, found.reach) : NULL};
    move_data(l, transfer, found.pointer, values + OUT_LOADED);
    ir_jump(ir, ir_join_all(ir, &done, values, OUT_COUNT));
    ir_move_to(ir, elsewhere);
  }
  Guest flushed = l->guest;
  guest_flush(ir, &flushed);
  Clock paid = l->clock;
  transfer->helper.rare = l->plan->has_registers;
  budget_call(l, &paid, transfer->helper);
  if (!l->has_state) clock_rebase(l, &paid, &after.steps);
  Value values[OUT_COUNT] = {paid.budget, row ? ir_op_by(ir, LLVMAdd, paid.row, REACH_PAID) : NULL};
  take_loaded(ir, transfer, values + OUT_LOADED);
  ir_jump(ir, ir_join_all(ir, &done, values, OUT_COUNT));

  LLVMMoveBasicBlockAfter(done.block, ir_here(ir));
  ir_move_to(ir, done.block);
  l->clock = (Clock){done.values[OUT_BUDGET], done.values[OUT_ROW], after.steps};
  memcpy(transfer->values, done.values + OUT_LOADED, sizeof transfer->values);
  finish_load(l, transfer);
}

static bool is_on_stack(const Lifter *l, const Access *access) {
  const Instruction *in = &l->in;
  bool is_plain = in->operation == OP_LOAD || in->operation == OP_STORE ? in->operand == OPERAND_IMMEDIATE : true;
  return in->rn == REG_SP && access->width == 4 && is_plain && !l->opcode && !l->borrows_stack &&
         !(l->current->regions & ~RAM);
}

static void lift_transfer(Lifter *l, Transfer *transfer) {
  const Access *access = &transfer->access;
  Path paths[PATH_VRAM + 1];
  unsigned count = transfer->helper_only ? 0 : choose_paths(l, access, paths);
  transfer->helper.address = access->address;
  if (!count)
    transfer_by_helper(l, transfer);
  else if (area_is_known_ram(access) && (l->has_state || !access->stores))
    transfer_directly(l, transfer, area_at_constant(l, access));
  else if (is_on_stack(l, access))
    transfer_directly(l, transfer, area_on_stack(l, access));
  else
    transfer_by_paths(l, transfer, paths, count);
}

static bool lift_literal(Lifter *l) {
  uint32_t address, value;
  LiteralUse use = plan_literal(l->plan, l->region, l->current, &address, &value);
  if (use == LITERAL_NONE) return false;
  clock_spend(l, STEP_LITERAL, 1);
  clock_spend(l, STEP_PASS, 1);
  Value loaded = use == LITERAL_FOLDED ? ir_u32(&l->ir, value) : own_read(l, address, 4);
  finish_load(l, &(Transfer){.loads = (uint16_t)(1u << l->in.rd), .values = {loaded}});
  return true;
}

void lift_single_transfer(Lifter *l) {
  static const char *const loads[2][3] = {{"native_load_u8", "native_load_u16", "native_load_u32"},
                                          {"native_load_s8", "native_load_s16"}};
  static const char *const stores[] = {"native_store_u8", "native_store_u16", "native_store_u32"};
  const Ir *ir = &l->ir;
  const Instruction *in = &l->in;
  if (lift_literal(l)) return;
  LLVMOpcode step = in->up ? LLVMAdd : LLVMSub;
  Value base = lifter_read(l, in->rn);
  Value moved = in->operand == OPERAND_IMMEDIATE && !l->opcode ? ir_op_by(ir, step, base, in->immediate)
                                                               : ir_op(ir, step, base, lift_operand(l, NULL));
  Transfer transfer = {
      .access = {ir_named(in->pre_index ? moved : base, "address"), in->width, 1, in->operation == OP_STORE},
      .new_base = in->write_back ? moved : NULL};
  if (transfer.access.stores) {
    transfer.values[0] = stored_register(l, in->rd);
    transfer.helper = (HelperCall){.name = stores[in->width / 2], .value = transfer.values[0]};
  } else {
    transfer.loads = (uint16_t)(1u << in->rd);
    transfer.helper = (HelperCall){.name = loads[in->is_signed][in->width / 2], .registers = in->rd};
    if (l->polling[lifter_index(l)]) transfer.helper.value = ir_u32(ir, NATIVE_POLLING);
  }
  lift_transfer(l, &transfer);
}

void lift_block_transfer(Lifter *l) {
  static const char *const helpers[2][2] = {{"native_load_block", "native_load_user_block"},
                                            {"native_store_block", "native_store_user_block"}};
  const Ir *ir = &l->ir;
  const Instruction *in = &l->in;
  uint16_t list = (uint16_t)in->immediate;
  unsigned count = (unsigned)__builtin_popcount(list);
  Value base = lifter_read(l, in->rn), moved = ir_op_by(ir, in->up ? LLVMAdd : LLVMSub, base, 4 * count);
  Value lowest = ir_op_by(ir, LLVMAdd, in->up ? base : moved, in->pre_index == in->up ? 4 : 0);
  Transfer transfer = {
      .access = {lowest, 4, count, in->operation == OP_STORE_MULTIPLE},
      .helper = {.name = helpers[in->operation == OP_STORE_MULTIPLE][in->user_bank], .registers = list},
      .new_base = in->write_back ? moved : NULL,
      .helper_only = in->user_bank};
  if (!transfer.access.stores)
    transfer.loads = list;
  else if (!in->user_bank)
    transfer.helper.value = transfer.values[0] = stored_register(l, (unsigned)__builtin_ctz(list));
  lift_transfer(l, &transfer);
}

void lift_swap(Lifter *l) {
  const Instruction *in = &l->in;
  Transfer transfer = {.access = {lifter_read(l, in->rn), in->width, 1, false},
                       .helper = {.name = in->width == 4 ? "native_swap_u32" : "native_swap_u8", .registers = in->rd},
                       .loads = (uint16_t)(1u << in->rd),
                       .helper_only = true};
  transfer.helper.value = lifter_read(l, in->rm);
  lift_transfer(l, &transfer);
}
