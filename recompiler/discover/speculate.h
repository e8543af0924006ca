/* Guesses at code that nothing is known to reach. */
#pragma once

#include "recompiler/discover/trace.h"

/* Tries each word that looks like a code pointer, then whatever directly follows known code. */
void speculate(Tracer *tracer);
