#include "hw/gba.h"
#include "hw/state.h"

enum {
  COMMAND_PROGRAM = 0x10,
  COMMAND_ERASE = 0x20,
  COMMAND_PROGRAM_TOO = 0x40,
  COMMAND_READ_STATUS = 0x70,
  COMMAND_IDENTIFY = 0x90,
  COMMAND_CONFIRM = 0xD0,
  COMMAND_READ_DATA = 0xFF,
};

enum {
  STATUS_READY = 0x80,
  DEVICE_CODE = 0xE2,
  BLOCK_SIZE = 0x10000,
  PROGRAM_CYCLES = CYCLES_PER_SECOND / 25000,
  ERASE_CYCLES = CYCLES_PER_SECOND / 100,
};

void dacs_visit(Dacs *dacs, StateVisitor *visitor) {
  visitor->enter(visitor, "dacs", 0);
  STATE_FIELD(visitor, dacs, command);
  STATE_FIELD(visitor, dacs, busy_until);
  visitor->leave(visitor);
}

bool dacs_is_command(uint16_t value) {
  return value == COMMAND_PROGRAM || value == COMMAND_PROGRAM_TOO || value == COMMAND_ERASE ||
         value == COMMAND_IDENTIFY;
}

uint16_t dacs_read(Gba *gba, uint32_t offset) {
  const Save *save = &gba->cart.save;
  if (!save->dacs.command) return save_halfword(save, offset);
  if (save->dacs.command == COMMAND_IDENTIFY) return offset & 2 ? DEVICE_CODE : save_chip(save)->id;
  return gba_now(gba) < save->dacs.busy_until ? 0 : STATUS_READY;
}

static void become_busy(Gba *gba, Cycles duration) {
  gba->cart.save.dacs = (Dacs){.command = COMMAND_READ_STATUS, .busy_until = gba_now(gba) + duration};
}

void dacs_write(Gba *gba, uint32_t offset, uint16_t value) {
  Save *save = &gba->cart.save;
  Dacs *dacs = &save->dacs;
  uint8_t command = (uint8_t)value;
  save->addressed_at = gba_now(gba);
  if (dacs->command == COMMAND_PROGRAM || dacs->command == COMMAND_PROGRAM_TOO) {
    save_store(save, offset, save->memory[offset] & (uint8_t)value);
    save_store(save, offset + 1, save->memory[offset + 1] & value >> 8);
    become_busy(gba, PROGRAM_CYCLES);
  } else if (dacs->command == COMMAND_ERASE && command == COMMAND_CONFIRM) {
    save_erase(save, offset & ~(BLOCK_SIZE - 1), BLOCK_SIZE);
    become_busy(gba, ERASE_CYCLES);
  } else if (command == COMMAND_READ_DATA) {
    dacs->command = 0;
  } else if (command == COMMAND_READ_STATUS || dacs_is_command(command)) {
    dacs->command = command;
  }
}
