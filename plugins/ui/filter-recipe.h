#pragma once

#include "operations/filter.h"
#include "recipe.h"

/* What GIMP makes of the drawable when it merges the filter: the operation's own rendering, on the
 * input that GIMP would give it, through the selection and the locks. With `weighted`, unselected
 * pixels contribute nothing. The settings are copied. */
TgRecipe *tg_filter_recipe_new(const TgPixels *pixels, const TgFilter *filter, const void *settings,
                               gboolean weighted);
