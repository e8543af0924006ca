#include "hw/gba.h"
#include "hw/state.h"

#include <string.h>

/* A command is 0110b, a register and a read bit, from the top bit down. Its bytes follow from the bottom bit up. */
enum { COMMAND_BITS = 8, COMMAND_PREFIX = 0x6, COMMAND_READS = 1 };
enum { REGISTER_RESET, REGISTER_CONTROL, REGISTER_DATE_TIME, REGISTER_TIME, REGISTER_FORCE_INTERRUPT = 6 };
static const uint8_t register_sizes[8] = {
    [REGISTER_CONTROL] = 1, [REGISTER_DATE_TIME] = RTC_FIELDS, [REGISTER_TIME] = RTC_FIELDS - RTC_HOUR};

enum { HOUR_PM = 0x80, MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR, WEEK_DAYS = 7, CENTURY_DAYS = 36525 };
enum { YEAR_2000 = 946684800, WEEKDAY_OF_2000 = 6 };

static int64_t wrap(int64_t value, int64_t period) { return (value % period + period) % period; }
static uint8_t to_bcd(unsigned value) { return (uint8_t)(value / 10 << 4 | value % 10); }
static unsigned from_bcd(uint8_t value) { return (value & 0xF) > 9 ? UINT8_MAX : (value >> 4) * 10 + (value & 0xF); }

static unsigned days_in_year(unsigned year) { return year % 4 ? 365 : 366; }

static unsigned days_in_month(unsigned year, unsigned month) {
  static const uint8_t days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  return days[month - 1] + (month == 2 && year % 4 == 0);
}

/* The chip's calendar runs from 2000 to 2099, and then again. */
static int64_t seconds_into_century(int64_t time) { return wrap(time - YEAR_2000, (int64_t)CENTURY_DAYS * DAY); }

void rtc_show(const RtcSetting *setting, int64_t host_time, uint8_t fields[RTC_FIELDS]) {
  int64_t seconds = seconds_into_century(host_time + setting->offset);
  unsigned day = (unsigned)(seconds / DAY);
  unsigned hour = (unsigned)(seconds % DAY / HOUR);
  fields[RTC_WEEKDAY] = (day + WEEKDAY_OF_2000 + setting->weekday_shift) % WEEK_DAYS;
  unsigned year = 0;
  unsigned month = 1;
  while (day >= days_in_year(year)) day -= days_in_year(year++);
  while (day >= days_in_month(year, month)) day -= days_in_month(year, month++);
  fields[RTC_YEAR] = to_bcd(year);
  fields[RTC_MONTH] = to_bcd(month);
  fields[RTC_DAY] = to_bcd(day + 1);
  fields[RTC_HOUR] = setting->control & RTC_24_HOURS || hour < 12 ? to_bcd(hour) : HOUR_PM | to_bcd(hour - 12);
  fields[RTC_MINUTE] = to_bcd(seconds % HOUR / MINUTE);
  fields[RTC_SECOND] = to_bcd(seconds % MINUTE);
}

bool rtc_set(RtcSetting *setting, int64_t host_time, const uint8_t fields[RTC_FIELDS]) {
  unsigned year = from_bcd(fields[RTC_YEAR]);
  unsigned month = from_bcd(fields[RTC_MONTH]);
  unsigned day = from_bcd(fields[RTC_DAY]);
  int64_t hour = from_bcd(fields[RTC_HOUR] & ~HOUR_PM);
  int64_t minute = from_bcd(fields[RTC_MINUTE]);
  int64_t second = from_bcd(fields[RTC_SECOND]);
  if (fields[RTC_HOUR] & HOUR_PM && hour < 12) hour += 12;
  if (year > 99 || month < 1 || month > 12 || day < 1 || day > days_in_month(year, month)) return false;
  if (hour > 23 || minute > 59 || second > 59) return false;

  int64_t days = day - 1;
  for (unsigned i = 0; i < year; i++) days += days_in_year(i);
  for (unsigned i = 1; i < month; i++) days += days_in_month(year, i);
  setting->offset = days * DAY + hour * HOUR + minute * MINUTE + second - seconds_into_century(host_time);
  setting->weekday_shift = (uint8_t)wrap(fields[RTC_WEEKDAY] - days - WEEKDAY_OF_2000, WEEK_DAYS);
  return true;
}

int64_t rtc_host_time(const Gba *gba) { return gba->host.sensors.power_on_time + gba_now(gba) / CYCLES_PER_SECOND; }

void rtc_init(Rtc *rtc) { *rtc = (Rtc){.setting.control = RTC_24_HOURS, .interrupt_at = NEVER}; }

static void plan_interrupt(Gba *gba) {
  Rtc *rtc = &gba->cart.gpio.rtc;
  int64_t seconds_left = MINUTE - wrap(rtc_host_time(gba) + rtc->setting.offset, MINUTE);
  Cycles next_minute = (gba_now(gba) / CYCLES_PER_SECOND + seconds_left) * CYCLES_PER_SECOND;
  rtc->interrupt_at = rtc->setting.control & RTC_MINUTE_INTERRUPT ? next_minute : NEVER;
}

void rtc_reset(Gba *gba) {
  Rtc *rtc = &gba->cart.gpio.rtc;
  *rtc = (Rtc){.setting = rtc->setting};
  plan_interrupt(gba);
}

void rtc_minute_event(Gba *gba) {
  irq_raise(gba, IRQ_GAMEPAK);
  plan_interrupt(gba);
}

void rtc_visit(Rtc *rtc, StateVisitor *visitor) {
  visitor->enter(visitor, "rtc", 0);
  STATE_FIELD(visitor, &rtc->setting, offset);
  STATE_FIELD(visitor, &rtc->setting, weekday_shift);
  STATE_FIELD(visitor, &rtc->setting, control);
  STATE_FIELD(visitor, rtc, command);
  STATE_FIELD(visitor, rtc, bits);
  STATE_ARRAY(visitor, rtc, registers);
  STATE_FLAG(visitor, rtc, output);
  STATE_FIELD(visitor, rtc, interrupt_at);
  visitor->leave(visitor);
  rtc->setting.offset %= (int64_t)CENTURY_DAYS * DAY;
}

void rtc_restore(Gba *gba, RtcSetting setting) {
  gba->cart.gpio.rtc.setting = setting;
  plan_interrupt(gba);
  cart_schedule(gba);
}

static void change_setting(Gba *gba, RtcSetting setting) {
  const RtcSetting *old = &gba->cart.gpio.rtc.setting;
  gba->cart.save.written |=
      old->offset != setting.offset || old->weekday_shift != setting.weekday_shift || old->control != setting.control;
  rtc_restore(gba, setting);
}

static unsigned selected_register(const Rtc *rtc) { return bit_field(rtc->command, 1, 3); }

static void start_command(Gba *gba) {
  static const uint8_t cleared[RTC_FIELDS] = {[RTC_MONTH] = 1, [RTC_DAY] = 1};
  Rtc *rtc = &gba->cart.gpio.rtc;
  RtcSetting setting = {0};
  switch (selected_register(rtc)) {
  case REGISTER_RESET:
    rtc_set(&setting, rtc_host_time(gba), cleared);
    change_setting(gba, setting);
    break;
  case REGISTER_FORCE_INTERRUPT: irq_raise(gba, IRQ_GAMEPAK); break;
  case REGISTER_CONTROL: rtc->registers[RTC_FIELDS - 1] = rtc->setting.control; break;
  default: rtc_show(&rtc->setting, rtc_host_time(gba), rtc->registers);
  }
}

static void finish_write(Gba *gba) {
  Rtc *rtc = &gba->cart.gpio.rtc;
  RtcSetting setting = rtc->setting;
  if (selected_register(rtc) == REGISTER_CONTROL)
    setting.control = rtc->registers[RTC_FIELDS - 1] & RTC_CONTROL_BITS;
  else
    rtc_set(&setting, rtc_host_time(gba), rtc->registers);
  change_setting(gba, setting);
}

/* The byte that the next bit belongs to, if any. Every register ends where `registers` does. */
static uint8_t *current_byte(Rtc *rtc) {
  unsigned size = register_sizes[selected_register(rtc)];
  if (rtc->bits < COMMAND_BITS || rtc->command >> 4 != COMMAND_PREFIX) return NULL;
  unsigned index = (rtc->bits - COMMAND_BITS) / 8U;
  return index < size ? &rtc->registers[RTC_FIELDS - size + index] : NULL;
}

static void clock_rises(Gba *gba, bool input) {
  Rtc *rtc = &gba->cart.gpio.rtc;
  if (rtc->bits < COMMAND_BITS) {
    rtc->command = (uint8_t)(rtc->command << 1 | input);
    if (++rtc->bits == COMMAND_BITS && rtc->command >> 4 == COMMAND_PREFIX) start_command(gba);
    return;
  }
  uint8_t *byte = current_byte(rtc);
  if (!byte) return;
  rtc->bits++;
  if (rtc->command & COMMAND_READS) return;
  *byte = (uint8_t)(*byte >> 1 | input << 7);
  if (!current_byte(rtc)) finish_write(gba);
}

static void clock_falls(Rtc *rtc) {
  const uint8_t *byte = current_byte(rtc);
  rtc->output = !byte || bit_set(*byte, rtc->bits % 8);
}

void rtc_drive(Gba *gba, uint8_t before, uint8_t pins) {
  Rtc *rtc = &gba->cart.gpio.rtc;
  if (!(before & pins & RTC_SELECT))
    rtc->bits = 0;
  else if (pins & ~before & RTC_CLOCK)
    clock_rises(gba, before & RTC_DATA);
  else if (before & ~pins & RTC_CLOCK)
    clock_falls(rtc);
}
