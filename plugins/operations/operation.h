/* Makes GEGL operations of filters. */
#pragma once

#include "filter.h"

extern const TgFilter *const tg_filters[]; /* up to NULL */

void tg_register_operations(GTypeModule *module);
