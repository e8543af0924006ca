/* Checks the e-Reader's calibration, ports and camera registers, then photographs the card in its slot. */
#include "samples/cart/pictures.h"
#include "samples/kit/kit.h"

#define SPARE_PORT (*(volatile uint16_t *)0x0DF80000)
#define RESET_PORT (*(volatile uint16_t *)0x0DFA0000)
#define SCANLINE ((volatile uint16_t *)0x0DFC0000)
#define CONTROL_0 SRAM[0xFFB0]
#define CONTROL_1 SRAM[0xFFB1]

enum { DATA = 1, CLOCK = 2, OUTPUT = 4, LED = 8, SCAN = 16, PHI = 32, POWER = 64, ON = POWER | PHI };
enum { LINE_READY = 2, LED_5V = 32, RESET = 2, WAITCNT_EREADER = 0x5803 };
enum { CAMERA_WRITE = 0x22, CAMERA_READ = 0x23, SCROLL = 0x10, SIZE = 0x14 };
enum { CALIBRATION = 0xD000, CHECKSUM = 0x14, BOUNDARIES = 0x16, LED_DURATION = 0x48, CAMERA_TYPE = 0x52 };

IWRAM_CODE static unsigned peek(uint32_t address) { return SRAM[address]; }

static void check_calibration(uint32_t sector) {
  static const char id[] = "Card-E Reader 2001";
  for (unsigned i = 0; i < sizeof id; i++) check(peek(sector + i) == (uint8_t)id[i]);
  uint32_t sum = 0;
  for (unsigned i = 0; i < 0x1000; i += 2)
    if (i != CHECKSUM) sum += peek(sector + i) | peek(sector + i + 1) << 8;
  check((uint16_t)~(sum + (sum >> 16)) == (peek(sector + CHECKSUM) | peek(sector + CHECKSUM + 1) << 8));
  check(peek(sector + CAMERA_TYPE) == 1);
}

static void set_lines(unsigned lines) { CONTROL_0 = (uint8_t)(ON | lines); }

static void serial_begin(void) {
  set_lines(OUTPUT | DATA);
  set_lines(OUTPUT | DATA | CLOCK);
  set_lines(OUTPUT | CLOCK);
  set_lines(OUTPUT);
}

static void serial_end(void) {
  set_lines(OUTPUT);
  set_lines(OUTPUT | CLOCK);
  set_lines(OUTPUT | CLOCK | DATA);
}

IWRAM_CODE static unsigned serial_bit(unsigned lines) {
  set_lines(lines);
  set_lines(lines | CLOCK);
  unsigned bit = CONTROL_0 & DATA;
  set_lines(lines);
  return bit;
}

static void serial_write(unsigned byte) {
  for (unsigned bit = 8; bit--;) serial_bit(OUTPUT | (byte >> bit & 1));
  check(serial_bit(0) == 0);
}

static unsigned serial_read(bool is_last) {
  unsigned byte = 0;
  for (unsigned i = 0; i < 8; i++) byte = byte << 1 | serial_bit(0);
  serial_bit(OUTPUT | is_last);
  return byte;
}

static void select_register(unsigned index) {
  serial_begin();
  serial_write(CAMERA_WRITE);
  serial_write(index);
}

static void write_word(unsigned index, uint32_t word) {
  select_register(index);
  for (unsigned byte = 4; byte--;) serial_write(word >> 8 * byte & 0xFF);
  serial_end();
}

static uint32_t read_word(unsigned index) {
  select_register(index);
  serial_begin();
  serial_write(CAMERA_READ);
  uint32_t word = 0;
  for (unsigned byte = 4; byte--;) word = word << 8 | serial_read(byte == 0);
  serial_end();
  return word;
}

static void set_up_camera(void) {
  write_word(SCROLL, 0x00220030);
  write_word(SIZE, PICTURE_LINES << 16 | 8 * PICTURE_LINE_BYTES);
  report(0, read_word(SCROLL));
}

IWRAM_CODE static void take_picture(uint8_t *picture) {
  for (unsigned line = 0; line < PICTURE_LINES; line++) {
    while (!(CONTROL_1 & LINE_READY)) continue;
    dma_start(3, SCANLINE, picture + line * PICTURE_LINE_BYTES, PICTURE_LINE_BYTES / 2);
    while (REG_DMACNT(3) & DMA_ENABLE) continue;
    CONTROL_1 = LED_5V;
  }
}

int main(void) {
  REG_WAITCNT = WAITCNT_EREADER;
  check_calibration(CALIBRATION);
  check_calibration(CALIBRATION + 0x1000);
  SPARE_PORT = 0xFFFF;
  check(SPARE_PORT == 0xF);
  RESET_PORT = RESET;
  CONTROL_0 = POWER;
  RESET_PORT = 0;
  check(RESET_PORT == 4);
  CONTROL_1 = LED_5V;
  set_up_camera();
  set_lines(OUTPUT | DATA | CLOCK | SCAN);
  for (unsigned i = 0; i < 48; i++) SRAM[0xFF80 + i] = (uint8_t)peek(CALIBRATION + BOUNDARIES + i);
  for (unsigned i = 0; i < 2; i++) SRAM[0xFFB2 + i] = (uint8_t)peek(CALIBRATION + LED_DURATION + i);

  set_lines(OUTPUT | DATA | CLOCK | SCAN | LED);
  for (unsigned i = 0; i < PICTURE_COUNT; i++)
    take_picture((uint8_t *)PICTURES_ADDRESS + i * PICTURE_LINES * PICTURE_LINE_BYTES);
  check(REG_IF & IRQ_GAMEPAK);
  CONTROL_0 = OUTPUT;
  finish();
}
