/* The recipe that previews any TgFilter. */
#pragma once

#include "operations/filter.h"
#include "operations/map.h"
#include "recipe.h"

/* How the filter is applied. */
typedef struct {
  gboolean weighted;     /* unselected pixels contribute nothing */
  gboolean surroundings; /* the input is the whole drawable, and not the selection's bounds */
  gboolean on_top;       /* the output is laid over the drawable, and does not replace it */
  TgMap map;             /* for a filter that takes one; placed for the drawable */
} TgRecipeWay;

/* The picture is what GIMP will show of the drawable after the filter: the operation's own
 * rendering, limited by the selection and the locks. The settings are copied. */
TgRecipe *tg_filter_recipe_new(const TgPixels *pixels, const TgFilter *filter, const void *settings,
                               TgRecipeWay way);
