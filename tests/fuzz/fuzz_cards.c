/* e-Reader card files, and the dots of their first strip. */
#include "runtime/saves/cards.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Cards cards = {0};
  Error error;
  if (cards_decode(&cards, "card", data, size, &error))
    for (int x = -1; x < (DOTCODE_LONG_BLOCKS + 2) * DOTCODE_BLOCK_WIDTH; x++)
      dotcode_dot(&cards.strips.items[0], x, (x + data[size - 1]) % (DOTCODE_HEIGHT + 1));
  cards_free(&cards);
  return 0;
}
