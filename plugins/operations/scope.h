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
  GeglRectangle layer;   /* all the pixels before GIMP's crop */
  GeglRectangle handed;  /* the pixels on its input pad, as far as the layer has them */
  GeglRectangle visible; /* the pixels that it puts out, which may go beyond those */
  /* The part of `visible` that is filtered; the rest is passed on unchanged. */
  GeglRectangle filtered;
} TgExtents;

/* `uncropped` is the node before GIMP's crop, or else the operation's source. */
TgExtents tg_scope_extents(const TgScope *scope, GeglOperation *operation, GeglNode *uncropped);
