/* Makes GEGL operations of filters. */
#pragma once

#include "filter.h"

#include <gio/gio.h>

/* Every filter, up to NULL. */
extern const TgFilter *const tg_filters[];

/* With a NULL `module`, as static types of this program. */
void tg_register_operations(GTypeModule *module);

/* Lets another thread stop the node's rendering. The node's output is undefined from then on. */
void tg_node_set_cancellable(GeglNode *node, GCancellable *cancellable);
