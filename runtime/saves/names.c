#include "runtime/saves/names.h"

#include <stdio.h>
#include <string.h>

enum { LIST_SIZE = 256 };

static const struct {
  const char *name;
  SaveType type;
} aliases[] = {
    {"fram", SAVE_SRAM},
    {"sram32", SAVE_SRAM},
    {"eeprom4k", SAVE_EEPROM_512},
    {"eeprom64k", SAVE_EEPROM_8K},
    {"flash", SAVE_FLASH_64K},
    {"flash64k", SAVE_FLASH_64K},
    {"flash512", SAVE_FLASH_64K},
    {"flash64-panasonic", SAVE_FLASH_64K},
    {"flash128k", SAVE_FLASH_128K},
    {"flash1m", SAVE_FLASH_128K},
    {"flash128-sanyo", SAVE_FLASH_128K},
    {"dacs", SAVE_DACS_1M},
};

static void list_add(char list[LIST_SIZE], const char *name) {
  size_t used = strlen(list);
  (void)snprintf(list + used, LIST_SIZE - used, "%s%s", used ? ", " : "", name);
}

bool save_type_parse(const char *text, SaveType *type, Error *error) {
  for (size_t i = 0; i < COUNT_OF(aliases); i++)
    if (strcasecmp(text, aliases[i].name) == 0) text = save_chips[aliases[i].type].name;
  char list[LIST_SIZE] = "";
  for (SaveType candidate = 0; candidate < SAVE_TYPE_COUNT; candidate++) {
    if (strcasecmp(text, save_chips[candidate].name) == 0) {
      *type = candidate;
      return true;
    }
    list_add(list, save_chips[candidate].name);
  }
  return error_set(error, "'%.40s' is no save type; the types are %s", text, list);
}

static bool parse_device(const char *text, size_t length, uint16_t *devices, Error *error) {
  char list[LIST_SIZE] = "";
  for (unsigned bit = 0; bit < CART_DEVICE_COUNT; bit++) {
    const char *name = cart_device_names[bit];
    if (length == strlen(name) && strncasecmp(text, name, length) == 0) {
      *devices |= 1U << bit;
      return true;
    }
    list_add(list, name);
  }
  return error_set(error, "'%.*s' is no cartridge device; give none, or some of %s", (int)length, text, list);
}

bool cart_devices_parse(const char *text, uint16_t *devices, Error *error) {
  static const char separators[] = ",+ ";
  *devices = 0;
  if (strcasecmp(text, "none") == 0) return true;
  do {
    size_t length = strcspn(text, separators);
    if (!parse_device(text, length, devices, error)) return false;
    text += length + strspn(text + length, separators);
  } while (*text);
  return true;
}
