/* Which pixels an operation filters. By default they are those that it is handed; the properties
 * `surroundings` and `area` make an effect independent of how GIMP crops them (gimp-graph.h). */
#pragma once

#include "parameters.h"

#include <gegl-plugin.h>

typedef struct {
  bool surroundings;
  GeglRectangle area;            /* from the layer's corner; empty if there is none */
  int layer_width, layer_height; /* when the area was chosen */
} TgScope;

/* `surroundings` and `area`, as parameters of a TgScope. */
extern const TgParameterList tg_scope_parameters;

/* In the operation's coordinates. */
typedef struct {
  GeglRectangle handed;   /* the real pixels on its input pad */
  GeglRectangle visible;  /* those that it puts out, which may be more */
  GeglRectangle filtered; /* the part of those that is the filter's input; the rest is passed on */
} TgExtents;

TgExtents tg_scope_extents(const TgScope *scope, GeglOperation *operation);
