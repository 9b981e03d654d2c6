/* The preview of Scale-Space Layers. */
#pragma once

#include "settings.h"
#include "ui/recipe.h"

/* Shows one of the layers on its own. The settings are copied. */
TgRecipe *tg_layer_recipe_new(const TgPixels *pixels, const TgLayersSettings *settings, int layer);
