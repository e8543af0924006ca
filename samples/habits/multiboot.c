/* A program sent over the link cable: it all lies in EWRAM, so its code and constants are as writable as its variables.
 */
#include "samples/habits/rounds.h"

enum { LIMIT = 512, PRIMES_BELOW_LIMIT = 97 };

EWRAM_DATA static uint8_t composite[LIMIT] = {true, true};
static const volatile uint32_t constant __attribute__((section(".text.constant"))) = 0;

NOINLINE static unsigned count_primes(void) {
  unsigned count = 0;
  for (unsigned n = 2; n < LIMIT; n++) {
    if (composite[n]) continue;
    count++;
    for (unsigned multiple = n * n; multiple < LIMIT; multiple += n) composite[multiple] = true;
  }
  return count;
}

ARM_CODE IWRAM_CODE static uint32_t read_constant(void) { return constant; }

static void round(uint32_t number) {
  check((uintptr_t)round >> 24 == 2 && (uintptr_t)composite >> 24 == 2);
  memset(composite + 2, false, LIMIT - 2);
  check(count_primes() == PRIMES_BELOW_LIMIT);
  dma_start(3, &number, (volatile void *)&constant, DMA_WORDS | 1);
  check(read_constant() == number);
}

int main(void) { play_rounds(round); }
