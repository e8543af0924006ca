#include "recompiler/lift/ir.h"

#include <llvm-c/Target.h>
#include <stdio.h>
#include <string.h>

enum { MAX_ARGUMENTS = 6, NAME_SIZE = 64 };

Ir ir_open(LLVMModuleRef module) {
  LLVMContextRef context = LLVMGetModuleContext(module);
  return (Ir){.context = context,
              .module = module,
              .builder = LLVMCreateBuilderInContext(context),
              .i1 = LLVMInt1TypeInContext(context),
              .i8 = LLVMInt8TypeInContext(context),
              .i32 = LLVMInt32TypeInContext(context),
              .i64 = LLVMInt64TypeInContext(context),
              .pointer = LLVMPointerTypeInContext(context, 0)};
}

void ir_close(Ir *ir) { LLVMDisposeBuilder(ir->builder); }

Value ir_named(Value value, const char *name) {
  size_t length;
  if (!LLVMIsAConstant(value) && (LLVMGetValueName2(value, &length), !length))
    LLVMSetValueName2(value, name, strlen(name));
  return value;
}

bool ir_constant(Value value, uint32_t *constant) {
  if (!LLVMIsAConstantInt(value)) return false;
  *constant = (uint32_t)LLVMConstIntGetZExtValue(value);
  return true;
}

Value ir_op_by(const Ir *ir, LLVMOpcode opcode, Value left, uint64_t right) {
  if (!right && opcode != LLVMAnd && opcode != LLVMMul) return left;
  return ir_op(ir, opcode, left, ir_like(left, right));
}

Value ir_bit(const Ir *ir, Value value, unsigned bit) {
  return ir_resize(ir, ir_op_by(ir, LLVMLShr, value, bit), ir->i1);
}

Value ir_rotate_right(const Ir *ir, Value value, Value amount) {
  uint32_t known_value, known_amount;
  if (ir_constant(amount, &known_amount)) {
    if (!known_amount) return value;
    if (ir_constant(value, &known_value)) return ir_u32(ir, rotate_right(known_value, known_amount));
  }
  return ir_intrinsic(ir, "llvm.fshr", (Value[]){value, value, amount}, 3);
}

Value ir_intrinsic(const Ir *ir, const char *name, Value *arguments, unsigned count) {
  Type type = LLVMTypeOf(arguments[0]);
  Value function = LLVMGetIntrinsicDeclaration(ir->module, LLVMLookupIntrinsicID(name, strlen(name)), &type, 1);
  return LLVMBuildCall2(ir->builder, LLVMGlobalGetValueType(function), function, arguments, count, "");
}

static Value step(const Ir *ir, Value base, Value index, size_t size) {
  /* LLVM's fast selector for wasm32 emits invalid code for an index that is wider than a pointer. */
  Type width = LLVMIntPtrTypeInContext(ir->context, LLVMGetModuleDataLayout(ir->module));
  Type element = size == 1 ? ir->i8 : LLVMArrayType2(ir->i8, size);
  return LLVMBuildInBoundsGEP2(ir->builder, element, base, (Value[]){ir_resize(ir, index, width)}, 1, "");
}

Value ir_address(const Ir *ir, Value base, Value index, size_t offset) {
  if (index) base = ir_element(ir, base, index, 1);
  return offset ? step(ir, base, ir_u64(ir, offset), 1) : base;
}

/* A constant offset comes last, where a load or store in WebAssembly can take it in. */
Value ir_element(const Ir *ir, Value array, Value index, size_t size) {
  bool has_offset = LLVMIsAGetElementPtrInst(array) && LLVMGetGEPSourceElementType(array) == ir->i8 &&
                    LLVMIsAConstantInt(LLVMGetOperand(array, 1));
  if (!has_offset) return step(ir, array, index, size);
  Value element = step(ir, step(ir, LLVMGetOperand(array, 0), index, size), LLVMGetOperand(array, 1), 1);
  size_t length;
  char name[NAME_SIZE];
  snprintf(name, sizeof name, "%s", LLVMGetValueName2(array, &length));
  LLVMSetValueName2(array, "", 0); /* the field's name goes with its offset */
  return ir_named(element, name);
}

Value ir_load(const Ir *ir, Type type, Value pointer) {
  Value load = LLVMBuildLoad2(ir->builder, type, pointer, "");
  LLVMSetAlignment(load, 1);
  return load;
}

void ir_store(const Ir *ir, Value value, Value pointer) {
  LLVMSetAlignment(LLVMBuildStore(ir->builder, value, pointer), 1);
}

static void add_valued_attribute(const Ir *ir, Value function, const char *name, unsigned value) {
  unsigned kind = LLVMGetEnumAttributeKindForName(name, strlen(name));
  LLVMAddAttributeAtIndex(function, LLVMAttributeFunctionIndex, LLVMCreateEnumAttribute(ir->context, kind, value));
}

static void add_attribute(const Ir *ir, Value function, const char *name) {
  add_valued_attribute(ir, function, name, 0);
}

void ir_make_unwindable(const Ir *ir, Value function) {
  enum { AT_CALLS = 1 }; /* exact tables for each epilogue would be several times as large */
  add_valued_attribute(ir, function, "uwtable", AT_CALLS);
}

Value ir_declare_function(const Ir *ir, const char *name, Type type) {
  Value function = LLVMGetNamedFunction(ir->module, name);
  if (function) return function;
  function = LLVMAddFunction(ir->module, name, type);
  LLVMSetVisibility(function, LLVMHiddenVisibility);
  add_attribute(ir, function, "nounwind");
  return function;
}

Value ir_declare_constant(const Ir *ir, const char *name, Type type) {
  Value global = LLVMGetNamedGlobal(ir->module, name);
  if (global) return global;
  global = LLVMAddGlobal(ir->module, type, name);
  LLVMSetVisibility(global, LLVMHiddenVisibility);
  LLVMSetGlobalConstant(global, true);
  return global;
}

static Value saving_stub(const Ir *ir, Value target, const char *target_name, Type type) {
  char name[NAME_SIZE];
  snprintf(name, sizeof name, "%s.saving", target_name);
  Value stub = LLVMGetNamedFunction(ir->module, name);
  if (stub) return stub;
  stub = LLVMAddFunction(ir->module, name, type);
  LLVMSetLinkage(stub, LLVMInternalLinkage);
  LLVMSetFunctionCallConv(stub, LLVMPreserveMostCallConv);
  add_attribute(ir, stub, "nounwind");
  add_attribute(ir, stub, "noinline");
  ir_make_unwindable(ir, stub);
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(ir->context);
  Value arguments[MAX_ARGUMENTS];
  LLVMGetParams(stub, arguments);
  LLVMPositionBuilderAtEnd(builder, LLVMAppendBasicBlockInContext(ir->context, stub, ""));
  LLVMBuildRet(builder, LLVMBuildCall2(builder, type, target, arguments, LLVMCountParams(stub), ""));
  LLVMDisposeBuilder(builder);
  return stub;
}

Value ir_call_runtime(const Ir *ir, const char *name, Type result, const Value *arguments, unsigned count, bool rare) {
  Value values[MAX_ARGUMENTS] = {ir->machine};
  Type types[MAX_ARGUMENTS] = {ir->pointer};
  for (unsigned i = 0; i < count; i++) values[i + 1] = arguments[i], types[i + 1] = LLVMTypeOf(arguments[i]);
  Type type = LLVMFunctionType(result, types, count + 1, false);
  Value function = ir_declare_function(ir, name, type);
  if (rare) function = saving_stub(ir, function, name, type);
  Value call = LLVMBuildCall2(ir->builder, type, function, values, count + 1, "");
  LLVMSetInstructionCallConv(call, LLVMGetFunctionCallConv(function));
  return call;
}

Value ir_call_pure(const Ir *ir, const char *name, Value *arguments, unsigned count) {
  Type types[MAX_ARGUMENTS];
  for (unsigned i = 0; i < count; i++) types[i] = LLVMTypeOf(arguments[i]);
  Type type = LLVMFunctionType(ir->i32, types, count, false);
  Value function = ir_declare_function(ir, name, type);
  add_attribute(ir, function, "memory"); /* with the value 0, which is memory(none) */
  add_attribute(ir, function, "willreturn");
  return LLVMBuildCall2(ir->builder, type, function, arguments, count, "");
}

void ir_branch(const Ir *ir, Value condition, Block yes, Block no, uint32_t yes_weight, uint32_t no_weight) {
  static const char tag[] = "branch_weights", kind[] = "prof";
  Value branch = LLVMBuildCondBr(ir->builder, condition, yes, no);
  if (yes_weight == no_weight) return;
  LLVMMetadataRef weights[] = {LLVMMDStringInContext2(ir->context, tag, sizeof tag - 1),
                               LLVMValueAsMetadata(ir_u32(ir, yes_weight)), LLVMValueAsMetadata(ir_u32(ir, no_weight))};
  LLVMSetMetadata(branch, LLVMGetMDKindIDInContext(ir->context, kind, sizeof kind - 1),
                  LLVMMetadataAsValue(ir->context, LLVMMDNodeInContext2(ir->context, weights, COUNT_OF(weights))));
}

void ir_expect(const Ir *ir, Value condition, Block otherwise) {
  Block next = ir_block(ir, "then");
  ir_branch(ir, condition, next, otherwise, IR_LIKELY, 1);
  ir_move_to(ir, next);
}

Block ir_join_all(const Ir *ir, Join *join, Value *values, unsigned count) {
  Block from = ir_here(ir);
  if (!join->block) {
    join->block = ir_block(ir, join->name ? join->name : "");
    join->name = NULL;
    ir_move_to(ir, join->block);
    for (unsigned i = 0; i < count; i++)
      if (values[i]) join->values[i] = LLVMBuildPhi(ir->builder, LLVMTypeOf(values[i]), "");
    ir_move_to(ir, from);
  }
  for (unsigned i = 0; i < count; i++)
    if (values[i]) LLVMAddIncoming(join->values[i], &values[i], &from, 1);
  return join->block;
}
