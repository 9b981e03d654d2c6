#include "recipe.h"

#include <math.h>

/* Linear interpolation misses a step blurred by σ pixels by up to 0.03 / σ² of its height. */
#define MIN_COARSE_SIGMA 2.5

TgRecipe *tg_recipe_ref(TgRecipe *recipe)
{
  return g_atomic_rc_box_acquire(recipe);
}

static void clear(gpointer data)
{
  TgRecipe *recipe = data;
  if (recipe->clear)
    recipe->clear(recipe);
}

void tg_recipe_unref(TgRecipe *recipe)
{
  g_atomic_rc_box_release_full(recipe, clear);
}

double tg_recipe_coarsest_scale(const TgRecipe *recipe)
{
  return exp2(-floor(log2(fmax(recipe->smoothness / MIN_COARSE_SIGMA, 1))));
}

static GeglRectangle needs_same(const TgRecipe *recipe, const GeglRectangle *area)
{
  (void)recipe;
  return *area;
}

static GeglBuffer *render_original(const TgRecipe *recipe, const TgPixels *pixels,
                                   const GeglRectangle *area, GCancellable *cancellable,
                                   GError **error)
{
  (void)recipe, (void)cancellable, (void)error;
  return gegl_buffer_create_sub_buffer(pixels->buffer, area);
}

TgRecipe *tg_original_recipe_new(const TgPixels *pixels)
{
  TgRecipe *recipe = g_atomic_rc_box_new0(TgRecipe);
  *recipe = (TgRecipe){pixels->bounds, .needs = needs_same, .render = render_original};
  return recipe;
}
