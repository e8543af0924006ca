#include "recompiler/discover/constants.h"

#include "hw/registers.h"
#include "recompiler/discover/flow.h"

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

bool constants_load_address(const Constants *constants, const Instruction *in, uint32_t address, uint32_t *from) {
  uint32_t offset;
  if (!read_register(constants, in, address, in->rn, from) || !read_operand(constants, in, address, &offset))
    return false;
  if (in->pre_index) *from += in->up ? offset : -offset;
  return *from % in->width == 0;
}

static bool load(const Constants *constants, const Space *space, const Instruction *in, uint32_t address,
                 uint32_t *result) {
  uint32_t from;
  if (!constants_load_address(constants, in, address, &from) || !space_has(space, from, in->width)) return false;
  *result = space_read(space, from, in->width);
  if (in->is_signed) *result = (uint32_t)sign_extend(*result, 8 * in->width);
  return true;
}

void constants_set(Constants *constants, unsigned index, uint32_t value) {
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
    constants_set(constants, REG_PC, thumb ? value | 1 : value & ~3u);
  else if (known && in->condition == COND_AL)
    constants_set(constants, destination, value);
}
