/* Resets and sets the clock, and lets it interrupt. Nothing in the ROM announces the clock. */
#include "samples/cart/rtc.h"

static bool shows(uint32_t date, uint32_t time) {
  DateTime now = rtc_read_date_time();
  return now.date == date && now.time == time;
}

int main(void) {
  SRAM[0] = 1;
  rtc_write(RTC_RESET, 0, 0);
  check(rtc_read(RTC_CONTROL, 1) == 0);
  check(shows(0x00010100, 0x000000));
  check(rtc_read(RTC_UNUSED, 1) == 0xFF);

  rtc_write(RTC_CONTROL, 1, 0xFF);
  check(rtc_read(RTC_CONTROL, 1) == 0x6A);
  rtc_write(RTC_CONTROL, 1, CONTROL_24_HOURS);
  rtc_write(RTC_TIME, 3, 0x153000);
  check(shows(0x00010100, 0x153000));
  rtc_write(RTC_CONTROL, 1, 0);
  check(rtc_read(RTC_TIME, 3) == 0x833000); /* 3:30 after noon */

  irq_enable(IRQ_GAMEPAK, NULL);
  rtc_write(RTC_IRQ, 0, 0);
  bios_intr_wait(false, IRQ_GAMEPAK);

  /* The weekday is whatever the game says. 2024 is a leap year. */
  rtc_write(RTC_CONTROL, 1, CONTROL_24_HOURS | CONTROL_MINUTE_IRQ);
  rtc_write_date_time((DateTime){0x24022806, 0x235958});
  bios_intr_wait(true, IRQ_GAMEPAK);
  check(shows(0x24022900, 0x000000));
  rtc_write(RTC_CONTROL, 1, CONTROL_24_HOURS);
  finish();
}
