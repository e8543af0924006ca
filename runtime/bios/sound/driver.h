/* The sound driver's structures in guest memory. */
#pragma once

#include "runtime/bios/call.h"

enum { WAVE_FREQUENCY = 4 };

uint32_t sound_key_frequency(BiosCall *call, uint32_t wave, uint32_t key, uint8_t fine);
