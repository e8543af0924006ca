/* Cartridge hardware as options spell it. An error lists the names that there are. */
#pragma once

#include "hw/cart/profile.h"
#include "runtime/support/error.h"

/* For cart_set_save_type: a name in save_chips, or another usual spelling of one. */
bool save_type_parse(const char *text, SaveType *type, Error *error);
/* For cart_set_devices: names from cart_device_names with commas between them, or "none". */
bool cart_devices_parse(const char *text, uint16_t *devices, Error *error);
