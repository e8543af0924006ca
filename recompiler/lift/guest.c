#include "recompiler/lift/guest.h"

static size_t register_field(unsigned index) { return FIELD(gba.cpu.r) + 4 * index; }

Value guest_get(const Ir *ir, Guest *guest, unsigned index) {
  if (!guest->r[index]) guest->r[index] = ir_get_whole(ir, ir->i32, register_field(index));
  return guest->r[index];
}

void guest_set(Guest *guest, unsigned index, Value value) {
  if (guest->r[index] == value) return;
  guest->r[index] = value;
  guest->dirty |= 1u << index;
}

void guest_forget(Guest *guest, unsigned registers) {
  for (unsigned index = 0; index < REG_PC; index++)
    if (bit_set(registers, index)) guest->r[index] = NULL;
  guest->dirty &= ~registers;
}

void guest_set_nz(Guest *guest, Value result) {
  guest->nz = (Flag){.kind = FLAG_VALUE, .result = result, .dirty = true};
}
void guest_set_c(Guest *guest, Value carry) { guest->c = (Flag){.kind = FLAG_VALUE, .result = carry, .dirty = true}; }
void guest_set_v(Guest *guest, Value overflow) {
  guest->v = (Flag){.kind = FLAG_VALUE, .result = overflow, .dirty = true};
}

void guest_set_arithmetic(Guest *guest, FlagKind kind, Value left, Value right, Value result) {
  guest->nz = guest->c = guest->v = (Flag){kind, left, right, result, true};
}

static Value stored_bit(const Ir *ir, size_t field) {
  return ir_compare_to(ir, LLVMIntNE, ir_get(ir, ir->i8, field), 0);
}

static Value negative(const Ir *ir, const Guest *guest) {
  Value nz = guest->nz.kind == FLAG_STORED ? ir_get(ir, ir->i64, FIELD(gba.cpu.nz)) : guest->nz.result;
  return ir_compare_to(ir, LLVMIntSLT, nz, 0);
}

static Value zero(const Ir *ir, const Guest *guest) {
  Value nz = guest->nz.kind == FLAG_STORED ? ir_get(ir, ir->i32, FIELD(gba.cpu.nz)) : guest->nz.result;
  return ir_compare_to(ir, LLVMIntEQ, ir_resize(ir, nz, ir->i32), 0);
}

Value guest_carry(const Ir *ir, const Guest *guest) {
  const Flag *c = &guest->c;
  switch (c->kind) {
  case FLAG_STORED: return stored_bit(ir, FIELD(gba.cpu.c));
  case FLAG_SUM: return ir_compare(ir, LLVMIntULT, c->result, c->right);
  case FLAG_DIFFERENCE: return ir_compare(ir, LLVMIntUGE, c->left, c->right);
  default: return c->result;
  }
}

static Value overflow(const Ir *ir, const Guest *guest) {
  const Flag *v = &guest->v;
  uint32_t known;
  if (v->kind == FLAG_STORED) return stored_bit(ir, FIELD(gba.cpu.v));
  if (v->kind == FLAG_VALUE) return v->result;
  if (ir_constant(v->right, &known) && known <= INT32_MAX) /* a small step overflows only from one end of the range */
    return v->kind == FLAG_SUM ? ir_compare_to(ir, LLVMIntSGT, v->left, INT32_MAX - known)
                               : ir_compare_to(ir, LLVMIntSLT, v->left, (uint32_t)INT32_MIN + known);
  if (ir->optimised) { /* the quick tier's instruction selector is slow with pairs of results */
    const char *name = v->kind == FLAG_SUM ? "llvm.sadd.with.overflow" : "llvm.ssub.with.overflow";
    return LLVMBuildExtractValue(ir->builder, ir_intrinsic(ir, name, (Value[]){v->left, v->right}, 2), 1, "");
  }
  Value changed_sign = ir_op(ir, LLVMXor, v->left, v->result);
  Value could = ir_op(ir, LLVMXor, v->right, v->kind == FLAG_SUM ? v->result : v->left);
  return ir_compare_to(ir, LLVMIntSLT, ir_op(ir, LLVMAnd, changed_sign, could), 0);
}

Value guest_flag_bits(const Ir *ir, const Guest *guest) {
  static Value (*const flags[])(const Ir *, const Guest *) = {overflow, guest_carry, zero, negative};
  Value bits = ir_u32(ir, 0);
  for (unsigned i = 0; i < COUNT_OF(flags); i++)
    bits = ir_op(ir, LLVMOr, ir_op_by(ir, LLVMShl, ir_resize(ir, flags[i](ir, guest), ir->i32), 28 + i), bits);
  return bits;
}

static bool same_flag(const Flag *a, const Flag *b) {
  return a->kind == b->kind && a->left == b->left && a->right == b->right && a->result == b->result;
}

/* The condition of each pair that holds when its flags are set. */
static Value positive_condition(const Ir *ir, const Guest *guest, Condition condition) {
  Value first;
  switch (condition) {
  case COND_EQ: return zero(ir, guest);
  case COND_CS: return guest_carry(ir, guest);
  case COND_MI: return negative(ir, guest);
  case COND_VS: return overflow(ir, guest);
  case COND_HI: first = guest_carry(ir, guest); return ir_op(ir, LLVMAnd, first, ir_not(ir, zero(ir, guest)));
  case COND_GE: first = negative(ir, guest); return ir_compare(ir, LLVMIntEQ, first, overflow(ir, guest));
  case COND_GT:
    first = positive_condition(ir, guest, COND_GE);
    return ir_op(ir, LLVMAnd, first, ir_not(ir, zero(ir, guest)));
  default: return LLVMConstInt(ir->i1, 1, false);
  }
}

Value guest_condition(const Ir *ir, const Guest *guest, Condition condition) {
  static const LLVMIntPredicate comparisons[COND_NV + 1] = {
      [COND_EQ] = LLVMIntEQ,  [COND_NE] = LLVMIntNE,  [COND_CS] = LLVMIntUGE, [COND_CC] = LLVMIntULT,
      [COND_HI] = LLVMIntUGT, [COND_LS] = LLVMIntULE, [COND_GE] = LLVMIntSGE, [COND_LT] = LLVMIntSLT,
      [COND_GT] = LLVMIntSGT, [COND_LE] = LLVMIntSLE,
  };
  const Flag *nz = &guest->nz;
  if (nz->kind == FLAG_DIFFERENCE && comparisons[condition] && same_flag(nz, &guest->c) && same_flag(nz, &guest->v))
    return ir_compare(ir, comparisons[condition], nz->left, nz->right);
  Value holds = positive_condition(ir, guest, condition & ~1u);
  return condition & 1 ? ir_not(ir, holds) : holds;
}

void guest_flush_registers(const Ir *ir, Guest *guest) {
  for (unsigned index = 0; index < REG_PC; index++)
    if (bit_set(guest->dirty, index)) ir_set(ir, register_field(index), guest->r[index]);
  guest->dirty = 0;
}

void guest_flush_flags(const Ir *ir, Guest *guest) {
  if (guest->nz.dirty) ir_set(ir, FIELD(gba.cpu.nz), ir_resize_signed(ir, guest->nz.result, ir->i64));
  if (guest->c.dirty) ir_set(ir, FIELD(gba.cpu.c), ir_resize(ir, guest_carry(ir, guest), ir->i8));
  if (guest->v.dirty) ir_set(ir, FIELD(gba.cpu.v), ir_resize(ir, overflow(ir, guest), ir->i8));
  guest->nz.dirty = guest->c.dirty = guest->v.dirty = false;
}

void guest_flush(const Ir *ir, Guest *guest) {
  guest_flush_registers(ir, guest);
  guest_flush_flags(ir, guest);
}

static void merge_flag(Flag *flag, const Flag *other) {
  if (!same_flag(flag, other)) *flag = (Flag){0};
}

void guest_merge(Guest *guest, const Guest *other) {
  for (unsigned index = 0; index < REG_PC; index++)
    if (guest->r[index] != other->r[index]) guest_forget(guest, 1u << index);
  merge_flag(&guest->nz, &other->nz);
  merge_flag(&guest->c, &other->c);
  merge_flag(&guest->v, &other->v);
}
