#include "hw/cart/camera.h"

#include "hw/state.h"

enum { PHASE_IDLE, PHASE_COMMAND, PHASE_INDEX, PHASE_WRITE, PHASE_READ };
enum { COMMAND_WRITE = 0x22, COMMAND_READ = 0x23, CHIP_ID = 0x12 };

/* The bits of a type 1 camera's registers that can be written. */
static const struct {
  uint8_t first, last, mask;
} writable[] = {
    {0x01, 0x02, 0xFF}, {0x10, 0x17, 0xFF}, {0x20, 0x23, 0xFF}, {0x25, 0x28, 0xFF},
    {0x30, 0x34, 0xFF}, {0x50, 0x52, 0xFF}, {0x53, 0x55, 0x03}, {0x56, 0x56, 0xFF},
};

void camera_reset(Camera *camera) { *camera = (Camera){.registers = {CHIP_ID}}; }

void camera_visit(Camera *camera, StateVisitor *visitor) {
  visitor->enter(visitor, "camera", 0);
  STATE_ARRAY(visitor, camera, registers);
  STATE_FIELD(visitor, camera, phase);
  STATE_FIELD(visitor, camera, bits);
  STATE_FIELD(visitor, camera, byte);
  STATE_FIELD(visitor, camera, index);
  STATE_FLAG(visitor, camera, output);
  visitor->leave(visitor);
}

static void write_register(Camera *camera, unsigned index, uint8_t value) {
  for (size_t i = 0; i < COUNT_OF(writable); i++)
    if (index >= writable[i].first && index <= writable[i].last) camera->registers[index] = value & writable[i].mask;
}

/* The ninth clock of a byte. The camera pulls the line low to acknowledge; the console leaves it high to end a read. */
static void finish_byte(Camera *camera, bool line) {
  uint8_t byte = camera->byte;
  switch (camera->phase) {
  case PHASE_COMMAND:
    camera->phase = byte == COMMAND_WRITE ? PHASE_INDEX : PHASE_IDLE;
    if (byte == COMMAND_READ) camera->phase = PHASE_READ;
    break;
  case PHASE_INDEX:
    camera->index = byte;
    camera->phase = PHASE_WRITE;
    break;
  case PHASE_WRITE: write_register(camera, camera->index++ % CAMERA_REGISTERS, byte); break;
  default:
    camera->index++;
    if (line) camera->phase = PHASE_IDLE;
  }
  camera->bits = 0;
  camera->output = camera->phase == PHASE_IDLE;
}

static void clock_rises(Camera *camera, bool line) {
  if (camera->bits >= 8) {
    finish_byte(camera, line);
    return;
  }
  uint8_t current = camera->registers[camera->index % CAMERA_REGISTERS];
  camera->output = camera->phase != PHASE_READ || bit_set(current, 7U - camera->bits);
  camera->byte = (uint8_t)(camera->byte << 1 | line);
  camera->bits++;
}

void camera_drive(Camera *camera, uint8_t before, uint8_t lines) {
  if (before & lines & CAMERA_CLOCK && (before ^ lines) & CAMERA_DATA) { /* a start or a stop condition */
    camera->phase = lines & CAMERA_DATA ? PHASE_IDLE : PHASE_COMMAND;
    camera->bits = 0;
  } else if (lines & ~before & CAMERA_CLOCK && camera->phase != PHASE_IDLE) {
    clock_rises(camera, lines & CAMERA_DATA);
  }
}
