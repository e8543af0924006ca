#include "hw/gba.h"
#include "hw/state.h"

#include <string.h>

enum {
  MGBA_TEXT = 0x04FFF600,
  MGBA_FLAGS = 0x04FFF700,
  MGBA_ENABLE = 0x04FFF780,
  MGBA_SEND = 0x100,
  MGBA_REQUEST = 0xC0DE,
  MGBA_REPLY = 0x1DEA,
};

enum {
  NOCASH_STRING = 0x04FFFA10,
  NOCASH_FORMAT = 0x04FFFA14,
  NOCASH_FORMAT_LINE = 0x04FFFA18,
  NOCASH_CHARACTER = 0x04FFFA1C,
  NOCASH_LONGEST_STRING = 1024,
};

enum {
  AGB_BUFFER = 0x1FD0000,
  AGB_BUFFER_SIZE = 0x10000,
  AGB_FLUSH_ROUTINE = 0x1FE209C,
  AGB_CONTEXT = 0x1FE20F8,
  AGB_PROTECT = 0x1FE2FFE,
  AGB_GET = 2,
  AGB_PUT = 3,
  THUMB_RETURN = 0x4770, /* bx lr */
};

void debug_visit(DebugPort *debug, StateVisitor *visitor) {
  visitor->enter(visitor, "debug", 0);
  STATE_FLAG(visitor, debug, mgba_enabled);
  STATE_ARRAY(visitor, debug, mgba_text);
  STATE_FIELD(visitor, debug, nocash_pointer);
  STATE_FLAG(visitor, debug, agb_present);
  STATE_ARRAY(visitor, debug, agb_context);
  STATE_ARRAY(visitor, debug, agb_ring);
  STATE_ARRAY(visitor, debug, line);
  STATE_FIELD(visitor, debug, line_length);
  STATE_FIELD(visitor, debug, flush_at);
  visitor->leave(visitor);
  if (debug->line_length > DEBUG_LINE_SIZE) debug->line_length = 0;
}

/* The line goes to a terminal, which a game must not be able to command. */
static void end_line(Gba *gba) {
  DebugPort *debug = &gba->cart.debug;
  char text[DEBUG_LINE_SIZE + 1] = {0};
  for (unsigned i = 0; i < debug->line_length; i++) {
    uint8_t character = debug->line[i];
    text[i] = (char)((character >= ' ' && character <= '~') || character == '\t' ? character : '?');
  }
  debug->line_length = 0;
  if (gba->host.debug_print) gba->host.debug_print(gba->host.debug_context, text);
}

void debug_flush(Gba *gba) {
  gba->cart.debug.flush_at = NEVER;
  if (gba->cart.debug.line_length) end_line(gba);
}

static void print_character(Gba *gba, uint8_t character) {
  DebugPort *debug = &gba->cart.debug;
  if (character == '\r' || !character) return;
  if (character == '\n' || debug->line_length == DEBUG_LINE_SIZE) end_line(gba);
  if (character != '\n') debug->line[debug->line_length++] = character;
}

static void await_end_of_line(Gba *gba) {
  if (!gba->cart.debug.line_length) return;
  gba->cart.debug.flush_at = gba_now(gba) + CYCLES_PER_FRAME;
  cart_schedule(gba);
}

static void send_mgba_text(Gba *gba) {
  uint8_t *text = gba->cart.debug.mgba_text;
  debug_flush(gba);
  for (unsigned i = 0; i < DEBUG_LINE_SIZE && text[i]; i++) print_character(gba, text[i]);
  debug_flush(gba);
  memset(text, 0, DEBUG_LINE_SIZE);
}

/* 0 outside memory, as reading a device could change it. */
static uint8_t string_byte(const Gba *gba, uint32_t address) {
  uint32_t offset = address & (ROM_WINDOW - 1);
  if (address_in_ram(address)) return gba->memory.ram[memory_ram_offset(address)];
  return address_in_rom(address) && offset < gba->cart.rom_size ? gba->cart.rom[offset] : 0;
}

static void print_string(Gba *gba, uint32_t address) {
  for (uint32_t i = 0; i < NOCASH_LONGEST_STRING && string_byte(gba, address + i); i++)
    print_character(gba, string_byte(gba, address + i));
}

uint16_t cart_read_debug(Gba *gba, uint32_t address, uint16_t open_bus) {
  return (address & ~1U) == MGBA_ENABLE && gba->cart.debug.mgba_enabled ? MGBA_REPLY : open_bus;
}

static void write_mgba(Gba *gba, uint32_t address, uint16_t value, uint16_t mask) {
  DebugPort *debug = &gba->cart.debug;
  if (address == MGBA_ENABLE) debug->mgba_enabled = (value & mask) == MGBA_REQUEST;
  if (address == MGBA_FLAGS && value & mask & MGBA_SEND && debug->mgba_enabled) send_mgba_text(gba);
  if (address - MGBA_TEXT >= DEBUG_LINE_SIZE) return;
  for (unsigned i = 0; i < 2; i++)
    if (bit_field(mask, 8 * i, 8)) debug->mgba_text[address - MGBA_TEXT + i] = (uint8_t)(value >> (8 * i));
}

static void write_nocash(Gba *gba, uint32_t address, uint16_t value) {
  DebugPort *debug = &gba->cart.debug;
  uint32_t port = address & ~3U;
  if (address == NOCASH_CHARACTER) print_character(gba, (uint8_t)value);
  if (port != NOCASH_STRING && port != NOCASH_FORMAT && port != NOCASH_FORMAT_LINE) return;
  if (address == port) {
    debug->nocash_pointer = value;
    return;
  }
  print_string(gba, (uint32_t)value << 16 | debug->nocash_pointer);
  if (port == NOCASH_FORMAT_LINE) end_line(gba);
}

void cart_write_debug(Gba *gba, uint32_t address, uint16_t value, uint16_t mask) {
  if (address < NOCASH_STRING)
    write_mgba(gba, address & ~1U, value, mask);
  else
    write_nocash(gba, address & ~1U, value & mask);
  await_end_of_line(gba);
}

bool debug_agb_answers(const DebugPort *debug, uint32_t offset) {
  return debug->agb_present && offset >= AGB_BUFFER && offset <= AGB_PROTECT;
}

bool debug_agb_listens(const DebugPort *debug, uint32_t offset) {
  return offset == AGB_PROTECT || debug_agb_answers(debug, offset);
}

static unsigned ring_index(uint32_t offset) { return offset / 2 % DEBUG_AGB_RING_SIZE; }

uint16_t debug_agb_read(const DebugPort *debug, uint32_t offset) {
  if (offset - AGB_BUFFER < AGB_BUFFER_SIZE) return debug->agb_ring[ring_index(offset)];
  if (offset - AGB_CONTEXT < sizeof debug->agb_context) return debug->agb_context[(offset - AGB_CONTEXT) / 2];
  return offset == AGB_FLUSH_ROUTINE ? THUMB_RETURN : 0; /* the library calls it, but nothing is ever left to flush */
}

void debug_agb_write(Gba *gba, uint32_t offset, uint16_t value) {
  DebugPort *debug = &gba->cart.debug;
  debug->agb_present = true;
  if (offset - AGB_BUFFER < AGB_BUFFER_SIZE) debug->agb_ring[ring_index(offset)] = value;
  if (offset - AGB_CONTEXT < sizeof debug->agb_context) debug->agb_context[(offset - AGB_CONTEXT) / 2] = value;
  if (offset != AGB_CONTEXT + 2 * AGB_PUT) return;
  uint16_t *get = &debug->agb_context[AGB_GET];
  if ((uint16_t)(value - *get) > sizeof debug->agb_ring) *get = value; /* the library is starting afresh */
  for (; *get != value; ++*get) print_character(gba, (uint8_t)(debug->agb_ring[ring_index(*get)] >> (*get % 2 * 8)));
  await_end_of_line(gba);
}
