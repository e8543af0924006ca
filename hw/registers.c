#include "hw/registers.h"

#include "hw/state.h"

#include <string.h>

enum { STACK_USER = 0x03007F00, STACK_IRQ = 0x03007FA0, STACK_SUPERVISOR = 0x03007FE0 };

void registers_reset(Registers *cpu, uint32_t entry) {
  *cpu = (Registers){.nz = registers_nz(false, false), .control = MODE_SYSTEM, .branching = true};
  cpu->r[REG_SP] = STACK_USER;
  cpu->r[REG_LR] = cpu->r[REG_PC] = entry;
  cpu->banked[BANK_IRQ][REG_SP - REG_FIRST_BANKED] = STACK_IRQ;
  cpu->banked[BANK_SUPERVISOR][REG_SP - REG_FIRST_BANKED] = STACK_SUPERVISOR;
}

static void visit_flags(Registers *cpu, StateVisitor *visitor) {
  bool n = registers_negative(cpu);
  bool z = registers_zero(cpu);
  state_flag(visitor, "n", &n);
  state_flag(visitor, "z", &z);
  STATE_FIELD(visitor, cpu, c);
  STATE_FIELD(visitor, cpu, v);
  cpu->nz = registers_nz(n, z);
  cpu->c &= 1;
  cpu->v &= 1;
}

void registers_visit(Registers *cpu, StateVisitor *visitor) {
  if (cpu->branching) memset(cpu->pipeline, 0, sizeof cpu->pipeline);
  STATE_ARRAY(visitor, cpu, r);
  visit_flags(cpu, visitor);
  STATE_FLAG(visitor, cpu, thumb);
  STATE_FLAG(visitor, cpu, branching);
  STATE_FLAG(visitor, cpu, banks_overlap);
  STATE_FIELD(visitor, cpu, control);
  STATE_FIELD(visitor, cpu, spsr);
  STATE_ARRAY(visitor, cpu, pipeline);
  visitor->field(visitor, "banked", cpu->banked, sizeof(uint32_t), sizeof cpu->banked / sizeof(uint32_t));
  STATE_ARRAY(visitor, cpu, banked_spsr);
  if (!visitor->loading) return;
  cpu->control &= (uint8_t)~PSR_THUMB;
  cpu->r[REG_PC] &= cpu->thumb ? ~1u : ~3u;
}
