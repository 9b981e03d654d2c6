/* Makes GEGL operations of filters. */
#pragma once

#include "filter.h"

extern const TgFilter *const tg_filters[];
extern const int tg_filter_count;

void tg_register_operations(GTypeModule *module);
