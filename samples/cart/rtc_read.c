/* Reports the clock's control register, date and time, and its time a little over two seconds later. */
#include "samples/cart/rtc.h"

int main(void) {
  SRAM[0] = 1; /* so that there is a save for a clock record to follow */
  report(0, rtc_read(RTC_CONTROL, 1));
  DateTime now = rtc_read_date_time();
  report(1, now.date);
  report(2, now.time);
  check(rtc_read(RTC_TIME, 3) == now.time);
  wait_frames(125);
  report(3, rtc_read(RTC_TIME, 3));
  check(rtc_read(RTC_TIME, 3) != now.time);
  finish();
}
