/* Makes GEGL operations of filters. */
#pragma once

#include "filter.h"

#include <gio/gio.h>

extern const TgFilter *const tg_filters[];
extern const int tg_filter_count;

/* With a NULL `module`, as static types of this program. */
void tg_register_operations(GTypeModule *module);

/* Lets another thread stop the node's rendering. The node's output is undefined from then on. */
void tg_node_set_cancellable(GeglNode *node, GCancellable *cancellable);
