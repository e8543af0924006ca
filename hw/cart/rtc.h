/* The S-3511 real-time clock. It is never ticked: its time is the host's, plus what the game has set it off by. */
#pragma once

#include "hw/types.h"

/* Its pins on the port. */
enum { RTC_CLOCK = 1 << 0, RTC_DATA = 1 << 1, RTC_SELECT = 1 << 2 };

/* The date and time register, in BCD. */
enum { RTC_YEAR, RTC_MONTH, RTC_DAY, RTC_WEEKDAY, RTC_HOUR, RTC_MINUTE, RTC_SECOND, RTC_FIELDS };

enum { RTC_MINUTE_INTERRUPT = 1 << 3, RTC_24_HOURS = 1 << 6, RTC_CONTROL_BITS = 0x6A };

/* What the battery keeps. */
typedef struct {
  int64_t offset;        /* seconds ahead of the host */
  uint8_t weekday_shift; /* the weekday is a counter of its own: days ahead of the calendar's, where Sunday is 0 */
  uint8_t control;
} RtcSetting;

typedef struct {
  RtcSetting setting;
  uint8_t command;
  uint8_t bits;                  /* clocked since the chip was selected */
  uint8_t registers[RTC_FIELDS]; /* the bytes of this transfer */
  bool output;
  Cycles interrupt_at;
} Rtc;

/* A new chip runs on the host's time, in 24-hour mode. */
void rtc_init(Rtc *rtc);
void rtc_reset(Gba *gba);
void rtc_restore(Gba *gba, RtcSetting setting);
void rtc_visit(Rtc *rtc, StateVisitor *visitor);
void rtc_drive(Gba *gba, uint8_t before, uint8_t pins);
void rtc_minute_event(Gba *gba);

/* The host's local time now, in seconds since 1970. */
int64_t rtc_host_time(const Gba *gba);
/* What a clock shows at a time of the host, and the reverse. A date that does not exist sets nothing. */
void rtc_show(const RtcSetting *setting, int64_t host_time, uint8_t fields[RTC_FIELDS]);
bool rtc_set(RtcSetting *setting, int64_t host_time, const uint8_t fields[RTC_FIELDS]);
