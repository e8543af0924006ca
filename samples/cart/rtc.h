/* A driver of the S-3511 clock. Registers of up to four bytes travel as a number, with the first byte at the top. */
#pragma once

#include "samples/cart/port.h"

enum { RTC_RESET = 0x60, RTC_CONTROL = 0x62, RTC_DATE_TIME = 0x64, RTC_TIME = 0x66, RTC_UNUSED = 0x68, RTC_IRQ = 0x6C };
enum { CONTROL_MINUTE_IRQ = 0x08, CONTROL_24_HOURS = 0x40 };

typedef struct {
  uint32_t date; /* year, month, day, weekday */
  uint32_t time; /* hour, minute, second */
} DateTime;

uint32_t rtc_read(unsigned command, unsigned bytes);
void rtc_write(unsigned command, unsigned bytes, uint32_t value);
DateTime rtc_read_date_time(void);
void rtc_write_date_time(DateTime value);
