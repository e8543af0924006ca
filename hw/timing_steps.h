/* The steps of the cycle model that timing.h describes. */
#pragma once
