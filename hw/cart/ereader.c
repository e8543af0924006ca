#include "hw/gba.h"
#include "hw/state.h"

#include <string.h>

/* The ports of the 16-bit bus, each mirrored through 128 KiB. */
enum { PORT_SPARE, PORT_RESET, PORT_PICTURE, PORT_COUNT, PORT_SPAN = 0x20000 };
enum { SPARE_BITS = 0x000F, RESET_BITS = 0x010A, RESET_ALWAYS_SET = 0x0004, RESET_NOW = 0x0002 };
enum { PICTURE_BRIGHTEST = 0x28, PICTURE_DARKEST = 0x88, PICTURE_SPAN = 0x100, WHITE = 0x7F };

/* The registers of the 8-bit bus. */
enum { REGISTER_CONTROL_0 = 0x30, REGISTER_CONTROL_1, REGISTER_LED_LOW, REGISTER_LED_HIGH, REGISTER_SPAN = 0x40 };
enum { SERIAL_OUTPUT = 1 << 2, LED_ON = 1 << 3, SCAN = 1 << 4, CONTROL_0_BITS = 0x7F };
enum { LINE_READY = 1 << 1, CONTROL_1_BITS = 0x30, CONTROL_1_ALWAYS_SET = 0x80 };

/* The camera takes 1000 pixels to the inch and a card has 342 dots. Each picture shows three blocks, and the card
 * moves by two between pictures, so that every block is seen whole. */
enum {
  PICTURE_ROWS = 246,
  PIXELS_PER_DOT = 3,
  STRIP_TOP = 10,
  STRIP_LEFT = 576,
  BLOCK_PIXELS = DOTCODE_BLOCK_WIDTH * PIXELS_PER_DOT,
  PICTURE_STEP = 2 * BLOCK_PIXELS,
  LINE_CYCLES = 2 * (EREADER_LINE_PIXELS + 0xC4), /* pixels and blanking, at half the system clock */
};

enum { CALIBRATION = 0xD000, CALIBRATION_SIZE = 0x1000, CALIBRATION_CHECKSUM = 0x14, CALIBRATION_DATA = 0x16 };

static void write_calibration(uint8_t *sector) {
  static const char id[] = "Card-E Reader 2001";
  /* After the boundaries: vertical scroll, brightness, LED duration, two unused values around one that adjusts the
   * boundaries, and the camera's type. */
  static const uint8_t settings[] = {0x1B, 0x20, 0x00, 0x04, 0, 0, 0, 0, 0x77, 0, 0, 0, 1, 0, 0, 0};
  const uint8_t boundary = 0x2E;
  memset(sector, 0, CALIBRATION_SIZE);
  memcpy(sector, id, sizeof id);
  memset(sector + CALIBRATION_DATA, boundary, EREADER_AREAS);
  memcpy(sector + CALIBRATION_DATA + EREADER_AREAS, settings, sizeof settings);
  uint32_t sum = 0;
  for (unsigned i = 0; i < CALIBRATION_SIZE; i += 2) sum += sector[i] | sector[i + 1] << 8;
  uint16_t checksum = (uint16_t)~(sum + (sum >> 16));
  memcpy(sector + CALIBRATION_CHECKSUM, &checksum, sizeof checksum);
}

void ereader_calibrate(Save *save) {
  for (size_t copy = 0; copy < 2; copy++) {
    uint8_t *sector = save->memory + CALIBRATION + copy * CALIBRATION_SIZE;
    if (sector[0] == SAVE_ERASED) write_calibration(sector);
  }
}

void ereader_reset(Ereader *ereader) {
  *ereader = (Ereader){.line_at = NEVER, .strip = ereader->strip};
  camera_reset(&ereader->camera);
}

void ereader_visit(Ereader *ereader, StateVisitor *visitor) {
  visitor->enter(visitor, "ereader", 0);
  STATE_FIELD(visitor, ereader, spare_port);
  STATE_FIELD(visitor, ereader, reset_port);
  STATE_ARRAY(visitor, ereader, boundaries);
  STATE_ARRAY(visitor, ereader, control);
  STATE_ARRAY(visitor, ereader, led_duration);
  camera_visit(&ereader->camera, visitor);
  STATE_ARRAY(visitor, ereader, scanline);
  STATE_FIELD(visitor, ereader, row);
  STATE_FIELD(visitor, ereader, pictures);
  STATE_FIELD(visitor, ereader, line_at);
  STATE_FIELD(visitor, &ereader->strip, blocks);
  STATE_ARRAY(visitor, &ereader->strip, raw);
  visitor->leave(visitor);
  if (ereader->strip.blocks > DOTCODE_LONG_BLOCKS) ereader->strip.blocks = 0;
}

bool ereader_insert(Ereader *ereader, const Strip *strip) {
  if (ereader->strip.blocks) return false;
  ereader->strip = *strip;
  ereader->pictures = 0; /* the first two show none of it, so this one does not tear */
  return true;
}

static void start_picture(Ereader *ereader) {
  if (ereader->strip.blocks) ereader->pictures++;
  ereader->row = 0;
  int strip_end = STRIP_LEFT + (ereader->strip.blocks + 1) * BLOCK_PIXELS;
  if (ereader->pictures * PICTURE_STEP >= strip_end) ereader->strip.blocks = 0;
}

/* A strip that is more than half through has been read. Any other waits for the next scan. */
static void stop_scan(Ereader *ereader) {
  if (ereader->pictures * PICTURE_STEP > STRIP_LEFT + ereader->strip.blocks / 2 * BLOCK_PIXELS)
    ereader->strip.blocks = 0;
  ereader->pictures = 0;
  ereader->row = 0;
}

static bool pixel_is_black(const Ereader *ereader, int x) {
  x += ereader->pictures * PICTURE_STEP - STRIP_LEFT;
  int y = ereader->row - STRIP_TOP;
  return x >= 0 && y >= 0 && dotcode_dot(&ereader->strip, x / PIXELS_PER_DOT, y / PIXELS_PER_DOT);
}

/* A set bit is a printed dot, as in mGBA, which runs the e-Reader's own software; GBATEK has it the other way round. */
void ereader_line_event(Gba *gba) {
  Ereader *ereader = &gba->cart.ereader;
  if (ereader->row >= PICTURE_ROWS) start_picture(ereader);
  memset(ereader->scanline, 0, sizeof ereader->scanline);
  for (int x = 0; x < EREADER_LINE_PIXELS; x++)
    ereader->scanline[sizeof ereader->scanline - 1 - x / 8] |= pixel_is_black(ereader, x) << x % 8;
  ereader->row++;
  ereader->line_at = NEVER;
  ereader->control[1] |= LINE_READY;
  irq_raise(gba, IRQ_GAMEPAK);
}

/* The next line waits for the last one to be acknowledged, so none is ever missed. */
static void plan_line(Gba *gba) {
  Ereader *ereader = &gba->cart.ereader;
  if ((ereader->control[0] & (SCAN | LED_ON)) != (SCAN | LED_ON) || ereader->control[1] & LINE_READY)
    ereader->line_at = NEVER;
  else if (ereader->line_at == NEVER)
    ereader->line_at = gba_now(gba) + LINE_CYCLES;
  cart_schedule(gba);
}

static uint32_t port_of(uint32_t address) { return (address - EREADER_PORTS) / PORT_SPAN; }

bool ereader_has_port(uint32_t address) { return port_of(address) < PORT_COUNT; }

static uint16_t read_picture(const Ereader *ereader, uint32_t offset) {
  if (offset < PICTURE_BRIGHTEST) return (uint16_t)(ereader->scanline[offset] | ereader->scanline[offset + 1] << 8);
  if (offset < PICTURE_DARKEST) return WHITE; /* every area has some paper in it */
  return offset == PICTURE_DARKEST && !ereader->strip.blocks ? WHITE : 0;
}

uint16_t ereader_read_port(const Ereader *ereader, uint32_t address) {
  switch (port_of(address)) {
  case PORT_SPARE: return ereader->spare_port;
  case PORT_RESET: return ereader->reset_port | RESET_ALWAYS_SET;
  default: return read_picture(ereader, address & (PICTURE_SPAN - 2));
  }
}

void ereader_write_port(Ereader *ereader, uint32_t address, uint16_t value) {
  if (port_of(address) == PORT_SPARE) ereader->spare_port = value & SPARE_BITS;
  if (port_of(address) != PORT_RESET) return;
  ereader->reset_port = value & RESET_BITS;
  if (value & RESET_NOW) camera_reset(&ereader->camera);
}

uint8_t ereader_read(const Ereader *ereader, uint32_t address) {
  uint32_t index = address % REGISTER_SPAN;
  uint8_t control = ereader->control[0];
  switch (index) {
  case REGISTER_CONTROL_0: return control & SERIAL_OUTPUT ? control : (control & ~CAMERA_DATA) | ereader->camera.output;
  case REGISTER_CONTROL_1: return ereader->control[1] | CONTROL_1_ALWAYS_SET;
  case REGISTER_LED_LOW:
  case REGISTER_LED_HIGH: return ereader->led_duration[index - REGISTER_LED_LOW];
  default: return index < EREADER_AREAS ? ereader->boundaries[index] : 0;
  }
}

static void write_control(Ereader *ereader, uint8_t value) {
  uint8_t before = ereader->control[0];
  ereader->control[0] = value & CONTROL_0_BITS;
  /* While the console listens, its data bit is not on the line. */
  camera_drive(&ereader->camera, before,
               value & SERIAL_OUTPUT ? value : (value & ~CAMERA_DATA) | (before & CAMERA_DATA));
  if (before & ~value & SCAN) stop_scan(ereader);
}

void ereader_write(Gba *gba, uint32_t address, uint8_t value) {
  Ereader *ereader = &gba->cart.ereader;
  uint32_t index = address % REGISTER_SPAN;
  switch (index) {
  case REGISTER_CONTROL_0: write_control(ereader, value); break;
  case REGISTER_CONTROL_1: ereader->control[1] = value & (CONTROL_1_BITS | (ereader->control[1] & LINE_READY)); break;
  case REGISTER_LED_LOW:
  case REGISTER_LED_HIGH: ereader->led_duration[index - REGISTER_LED_LOW] = value; break;
  default:
    if (index < EREADER_AREAS) ereader->boundaries[index] = value & WHITE;
  }
  plan_line(gba);
}
