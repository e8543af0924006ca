#include "recompiler/lift/polling.h"

#include "hw/registers.h"
#include "recompiler/discover/flow.h"

enum { MAX_LOOP = 32 }; /* instructions */

static bool only_reads(const ProgramInstruction *instruction, const Instruction *in) {
  if (instruction->patched || instruction_is_irregular(in)) return false;
  if (in->operation == OP_BRANCH || in->operation == OP_BRANCH_EXCHANGE) return in->condition != COND_AL;
  bool computes = operation_is_data(in->operation) || in->operation == OP_MULTIPLY || in->operation == OP_LOAD;
  return computes && !bit_set(flow_writes(in), REG_PC);
}

/* A pass that takes no branch but the last must not read anything that the pass before it wrote. */
static bool is_polling(const ProgramInstruction *head, const ProgramInstruction *end) {
  uint32_t carried = 0, written = 0, surely_written = 0;
  for (const ProgramInstruction *instruction = head; instruction <= end; instruction++) {
    Instruction in = decode(instruction->opcode, instruction->address & 1);
    if (instruction < end && !only_reads(instruction, &in)) return false;
    carried |= flow_reads(&in) & ~surely_written;
    written |= flow_writes(&in);
    if (in.condition == COND_AL) surely_written |= flow_writes(&in);
  }
  return !(carried & written & ~(1u << REG_PC));
}

PollRole *polling_find(const ProgramRegion *region) {
  const ProgramInstruction *instructions = region->instructions.items;
  PollRole *roles = alloc_zeroed(region->instructions.count, sizeof *roles);
  for (size_t end = 0; end < region->instructions.count; end++) {
    uint32_t address = instructions[end].address;
    Instruction in = decode(instructions[end].opcode, address & 1);
    if (in.operation != OP_BRANCH || instructions[end].patched) continue;
    uint32_t target = flow_target(&in, address), length = (address - target) / instruction_size(address);
    if (length >= MAX_LOOP || length > end || instructions[end - length].address != target) continue;
    size_t head = end - length;
    if (roles[head] || !is_polling(&instructions[head], &instructions[end])) continue;
    bool overlaps = false;
    for (size_t i = head; i <= end; i++) overlaps |= roles[i] != 0;
    if (overlaps) continue;
    for (size_t i = head; i <= end; i++) roles[i] = POLL_BODY;
    roles[head] |= POLL_HEAD;
    roles[end] |= POLL_END;
  }
  return roles;
}
