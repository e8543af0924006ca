#include "hw/gba.h"
#include "hw/state.h"

enum { PORT_ARM = 0x8000, PORT_START = 0x8100, X_LOW = 0x8200, X_HIGH = 0x8300, Y_LOW = 0x8400, Y_HIGH = 0x8500 };
enum { ARM_VALUE = 0x55, START_VALUE = 0xAA, READY = 0x80, X_LEVEL = 0x392, Y_LEVEL = 0x3A0, SWING = 0xE0 };

void tilt_visit(Tilt *tilt, StateVisitor *visitor) {
  visitor->enter(visitor, "tilt", 0);
  STATE_FIELD(visitor, tilt, x);
  STATE_FIELD(visitor, tilt, y);
  STATE_FLAG(visitor, tilt, armed);
  visitor->leave(visitor);
}

bool tilt_has_register(uint32_t address) {
  return address == X_LOW || address == X_HIGH || address == Y_LOW || address == Y_HIGH;
}

uint8_t tilt_read(const Tilt *tilt, uint32_t address) {
  switch (address) {
  case X_LOW: return (uint8_t)tilt->x;
  case X_HIGH: return (uint8_t)(tilt->x >> 8 | READY);
  case Y_LOW: return (uint8_t)tilt->y;
  default: return (uint8_t)(tilt->y >> 8);
  }
}

/* The sensor may turn up wherever no save chip has the bus. */
static bool may_be_fitted(const Cart *cart) {
  if (cart->devices & CART_TILT) return true;
  return !cart->profile.devices_are_known && !(save_chip(&cart->save)->family & (SAVE_FAMILY_SRAM | SAVE_FAMILY_FLASH));
}

bool tilt_write(Gba *gba, uint32_t address, uint8_t value) {
  Cart *cart = &gba->cart;
  Tilt *tilt = &cart->tilt;
  bool starts = tilt->armed && address == PORT_START && value == START_VALUE;
  tilt->armed = address == PORT_ARM && value == ARM_VALUE && may_be_fitted(cart);
  if (!starts) return tilt->armed;
  cart->devices |= CART_TILT;
  tilt->x = (uint16_t)(X_LEVEL + gba->host.sensors.tilt_x * SWING / INT16_MAX);
  tilt->y = (uint16_t)(Y_LEVEL + gba->host.sensors.tilt_y * SWING / INT16_MAX);
  return true;
}
