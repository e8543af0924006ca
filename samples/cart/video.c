/* Pages through a video cartridge. The image must be padded to 64 MiB with words that hold their own offset. */
#include "samples/kit/kit.h"

#define MAPPER ((volatile uint32_t *)0x08800100)
#define WINDOW ((const volatile uint32_t *)0x08001000)

enum { COMMAND, SOURCE, DESTINATION, PAGES, COMMAND_MAP = 0x11, PAGE_WORDS = 0x80, WINDOW_PAGES = 8 };

static void map(uint32_t source, unsigned first_page, unsigned pages) {
  MAPPER[SOURCE] = source;
  MAPPER[DESTINATION] = (uintptr_t)&WINDOW[first_page * PAGE_WORDS];
  MAPPER[PAGES] = pages;
  MAPPER[COMMAND] = COMMAND_MAP;
}

int main(void) {
  static const uint32_t sources[] = {0x10000, 0x1FFF800, 0x2000000, 0x3FFF000};
  check(WINDOW[0] == *(const volatile uint32_t *)0x08000200);
  for (unsigned i = 0; i < COUNT_OF(sources); i++) {
    map(sources[i], 0, WINDOW_PAGES);
    for (unsigned word = 0; word < WINDOW_PAGES * PAGE_WORDS; word += 31) check(WINDOW[word] == sources[i] + 4 * word);
  }
  map(0x3000000, 1, 1);
  check(WINDOW[0] == 0x3FFF000 && WINDOW[PAGE_WORDS] == 0x3000000 && WINDOW[2 * PAGE_WORDS] == 0x3FFF400);
  finish();
}
