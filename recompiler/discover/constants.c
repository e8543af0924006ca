#include "recompiler/discover/constants.h"

#include "hw/registers.h"
#include "recompiler/discover/flow.h"

enum {
  SWITCH_MAX_CASES = 1024,
  SWITCH_MAX_STEPS = 24, /* from the bounds check to the jump, through libgcc's helper if there is one */
  SWITCH_MAX_REACH = 1 << 18,
};

static bool read_register(const Constants *constants, const Instruction *in, uint32_t address, unsigned index,
                          uint32_t *value) {
  *value = index == REG_PC ? flow_pc_value(in, address) : constants->r[index];
  return index == REG_PC || bit_set(constants->known, index);
}

static bool read_operand(const Constants *constants, const Instruction *in, uint32_t address, uint32_t *value) {
  *value = in->immediate;
  if (in->operand == OPERAND_IMMEDIATE) return true;
  if (!read_register(constants, in, address, in->rm, value)) return false;
  if (in->operand == OPERAND_REGISTER) return true;
  if (in->operand != OPERAND_SHIFT_CONSTANT || in->amount >= 32 || in->shift > SHIFT_LSR) return false;
  *value = in->shift == SHIFT_LSL ? *value << in->amount : *value >> in->amount;
  return true;
}

static bool compute(const Constants *constants, const Instruction *in, uint32_t address, uint32_t *result) {
  uint32_t left, right;
  if (!read_operand(constants, in, address, &right)) return false;
  if (!read_register(constants, in, address, in->rn, &left) && in->operation != OP_MOV) return false;
  switch (in->operation) {
  case OP_MOV: *result = right; return true;
  case OP_ADD: *result = left + right; return true;
  case OP_SUB: *result = left - right; return true;
  case OP_AND: *result = left & right; return true;
  case OP_ORR: *result = left | right; return true;
  case OP_BIC: *result = left & ~right; return true;
  default: return false;
  }
}

static bool load_address(const Constants *constants, const Instruction *in, uint32_t address, uint32_t *from) {
  uint32_t offset;
  if (!read_register(constants, in, address, in->rn, from) || !read_operand(constants, in, address, &offset))
    return false;
  if (in->pre_index) *from += in->up ? offset : -offset;
  return *from % in->width == 0;
}

static bool load(const Constants *constants, const Space *space, const Instruction *in, uint32_t address,
                 uint32_t *result) {
  uint32_t from;
  if (!load_address(constants, in, address, &from) || !space_has(space, from, in->width)) return false;
  *result = space_read(space, from, in->width);
  if (in->is_signed) *result = (uint32_t)sign_extend(*result, 8 * in->width);
  return true;
}

static void set_known(Constants *constants, unsigned index, uint32_t value) {
  constants->r[index] = value;
  constants->known |= 1u << index;
}

void constants_step(Constants *constants, const Space *space, const Instruction *instruction, uint32_t address) {
  const Instruction *in = instruction;
  uint32_t value = 0, thumb = address & 1;
  unsigned destination = REG_PC;
  bool known = true;
  switch (in->operation) {
  case OP_BRANCH:
  case OP_BRANCH_LINK: value = flow_target(in, address); break;
  case OP_LINK_HIGH: destination = REG_LR, value = flow_pc_value(in, address) + in->immediate; break;
  case OP_LINK_LOW: known = bit_set(constants->known, REG_LR), value = constants->r[REG_LR] + in->immediate; break;
  case OP_BRANCH_EXCHANGE: known = read_register(constants, in, address, in->rm, &value), thumb = value & 1; break;
  case OP_LOAD: destination = in->rd, known = load(constants, space, in, address, &value); break;
  default: destination = in->rd, known = compute(constants, in, address, &value); break;
  }
  constants->known &= ~(flow_writes(in) | 1u << REG_PC);
  if (known && destination == REG_PC)
    set_known(constants, REG_PC, thumb ? value | 1 : value & ~3u);
  else if (known && in->condition == COND_AL)
    set_known(constants, destination, value);
}

/* Whether a condition holds after an unsigned `cmp index, #bound`; false for one that no bounds check uses. */
static bool bounds_condition(unsigned condition, uint32_t index, uint32_t bound, bool *holds) {
  switch (condition) {
  case COND_AL: *holds = true; return true;
  case COND_HI: *holds = index > bound; return true;
  case COND_LS: *holds = index <= bound; return true;
  case COND_CS: *holds = index >= bound; return true;
  case COND_CC: *holds = index < bound; return true;
  default: return false;
  }
}

typedef struct {
  uint32_t target;
  uint32_t slot, slot_size; /* the table entry that was read, if there was one */
} SwitchCase;

static bool run_case(Constants values, const Space *space, uint32_t address, uint32_t index, SwitchCase *found) {
  Instruction check = space_decode(space, address);
  set_known(&values, check.rn, index);
  bool checked = false;
  *found = (SwitchCase){0};
  address += instruction_size(address);
  for (unsigned step = 0; step < SWITCH_MAX_STEPS && space_has_instruction(space, address); step++) {
    Instruction in = space_decode(space, address);
    uint32_t next = address + instruction_size(address), slot;
    bool holds;
    if (!bounds_condition(in.condition, index, check.immediate, &holds) || in.operation == OP_CMP) return false;
    checked |= in.condition != COND_AL;
    if (!holds) {
      address = next;
      continue;
    }
    in.condition = COND_AL;
    bool loads = in.operation == OP_LOAD && !flow_literal(&in, address, &slot);
    bool reads_table = loads && load_address(&values, &in, address, &slot) && space_has(space, slot, in.width);
    if (reads_table) found->slot = slot, found->slot_size = in.width;
    constants_step(&values, space, &in, address);
    if (loads && !reads_table && in.rd != REG_PC) set_known(&values, in.rd, index); /* unoptimised code reloads it */
    address = next;
    if (!bit_set(flow_writes(&in), REG_PC)) continue;
    if (!checked || !bit_set(values.known, REG_PC)) return false;
    if (in.operation == OP_LINK_LOW) set_known(&values, REG_LR, next);
    address = found->target = values.r[REG_PC];
    if (in.operation != OP_BRANCH && in.operation != OP_LINK_LOW) return in.operation != OP_BRANCH_LINK;
  }
  return false;
}

void constants_find_switch(const Constants *constants, Space *space, uint32_t address, Addresses *targets) {
  Instruction check = space_decode(space, address);
  if (check.operation != OP_CMP || check.operand != OPERAND_IMMEDIATE || check.immediate >= SWITCH_MAX_CASES) return;
  SwitchCase previous = {0}, found;
  for (uint32_t index = 0; index <= check.immediate; index++, previous = found) {
    if (!run_case(*constants, space, address, index, &found)) return;
    if (found.target - address + SWITCH_MAX_REACH > 2 * SWITCH_MAX_REACH) return;
    if (index == 0) continue;
    if (found.slot == previous.slot && found.target == previous.target) return; /* the index plays no part */
    if (index == 1) VECTOR_PUSH(targets, previous.target);
    VECTOR_PUSH(targets, found.target);
    if (found.slot_size && previous.slot_size) {
      space_mark_range(space, previous.slot, previous.slot_size, MARK_DATA);
      space_mark_range(space, found.slot, found.slot_size, MARK_DATA);
    }
  }
}
