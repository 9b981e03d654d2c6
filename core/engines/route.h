/* Which engine runs a kernel, and what follows from that. */
#pragma once

#include "kernel.h"

/* The factor's own engine, except that very long taps go through a transform. */
TgEngine tg_engine_for(const TgFactor *factor);

/* How `kernel`, which is the design's x or y, is computed. */
TgRoute tg_route_of(const TgDesign *design, const TgKernel *kernel);

/* Whether rounding can leave values, of either sign, where the exact result is 0. */
bool tg_design_is_noisy(const TgDesign *design);
