#include "runtime/coverage/images.h"

#include <string.h>

/* Code that differs in no more words than this is taken to be patched, not replaced, and earns no new image. */
enum { PATCH_WORDS = 16 };

/* Forgets the code of the latest image that is no longer in place, and says how much that was. */
static unsigned forget_changed_code(ImageBank *bank, const uint8_t *memory) {
  const uint8_t *image = bank->images[bank->count - 1];
  unsigned changed = 0;
  for (size_t word = 0; word < IMAGE_WORDS; word++) {
    if (!bank->ran[word] || !memcmp(image + word * 4, memory + word * 4, 4)) continue;
    bank->ran[word] = false;
    changed++;
  }
  return changed;
}

static void take_image(ImageBank *bank, const uint8_t *memory, bool is_variant) {
  uint32_t code_words = 0;
  bool refresh = false;
  if (bank->count) {
    unsigned changed = forget_changed_code(bank, memory);
    code_words = bank->code_words[bank->count - 1] - changed;
    refresh = changed <= (is_variant ? PATCH_WORDS : 0) || bank->count == COVERAGE_IMAGES_PER_BANK;
  }
  if (refresh)
    memcpy(bank->images[bank->count - 1], memory, COVERAGE_IMAGE_SIZE);
  else
    bank->images[bank->count++] = alloc_copy(memory, COVERAGE_IMAGE_SIZE);
  bank->code_words[bank->count - 1] = code_words;
}

static void note_in_bank(ImageBank *bank, const uint8_t *memory, uint32_t start, uint32_t end, bool is_variant) {
  unsigned holder = bank->count;
  while (holder && memcmp(bank->images[holder - 1] + start, memory + start, end - start) != 0) holder--;
  if (!holder)
    take_image(bank, memory, is_variant);
  else if (holder < bank->count)
    return;
  for (uint32_t word = start / 4; word * 4 < end; word++) {
    bank->code_words[bank->count - 1] += !bank->ran[word];
    bank->ran[word] = true;
  }
}

void album_note(Album *album, const uint8_t *ram, uint32_t offset, uint32_t size, bool is_variant) {
  for (uint32_t end = offset + size; offset < end;) {
    uint32_t base = offset - offset % COVERAGE_IMAGE_SIZE;
    uint32_t stop = end - base < COVERAGE_IMAGE_SIZE ? end - base : COVERAGE_IMAGE_SIZE;
    note_in_bank(&album->banks[base / COVERAGE_IMAGE_SIZE], ram + base, offset - base, stop, is_variant);
    offset = base + stop;
  }
}

void album_finish(Album *album, Coverage *coverage) {
  for (uint32_t i = 0; i < IMAGE_BANKS; i++) {
    ImageBank *bank = &album->banks[i];
    uint32_t offset = i * COVERAGE_IMAGE_SIZE;
    uint32_t address = offset == RAM_IWRAM ? IWRAM_BASE : EWRAM_BASE + (offset - RAM_EWRAM);
    for (unsigned n = 0; n < bank->count; n++)
      VECTOR_PUSH(&coverage->images,
                  (CoverageImage){address, COVERAGE_IMAGE_SIZE, bank->images[n], bank->code_words[n]});
    bank->count = 0;
  }
}
