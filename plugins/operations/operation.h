/* Makes GEGL operations of filters. */
#pragma once

#include "filter.h"

#include <gio/gio.h>

extern const TgFilter *const tg_filters[];
extern const int tg_filter_count;

void tg_register_operations(GTypeModule *module);

/* Starts GEGL in a plug-in. If it finds no module of ours, it gets this program's operations. */
void tg_start_gegl(void);

/* Lets another thread stop the node's rendering. The node's output is undefined from then on. */
void tg_node_set_cancellable(GeglNode *node, GCancellable *cancellable);
