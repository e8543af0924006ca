/* Cuts the marked code of each space into regions, and gives them the profile's counts. */
#pragma once

#include "recompiler/discover/trace.h"

void partition(const Tracer *tracer, const Coverage *profile, bool small_regions, Program *program);
