/* All of the sample kit. */
#pragma once

#include "samples/kit/bios.h"
#include "samples/kit/check.h"
#include "samples/kit/irq.h"
#include "samples/kit/memory.h"
#include "samples/kit/registers.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

int main(void);
