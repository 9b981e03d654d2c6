#include "recipe.h"

#include "levels.h"
#include "ui/background.h"

typedef struct {
  TgRecipe recipe;
  TgLayersSettings settings;
  GeglBuffer *source; /* only for its format */
  int finer, coarser; /* the levels around a band; equal for a layer that is one level */
} LayerRecipe;

static GeglRectangle window_of(const LayerRecipe *self, const TgLevelMaker *levels)
{
  GeglRectangle finer = tg_level_window(levels, self->finer);
  GeglRectangle window = tg_level_window(levels, self->coarser);
  gegl_rectangle_bounding_box(&window, &window, &finer);
  return window;
}

static GeglRectangle needs(const TgRecipe *recipe, const GeglRectangle *area)
{
  const LayerRecipe *self = (const LayerRecipe *)recipe;
  return window_of(self,
                   &(TgLevelMaker){&self->settings, self->source, recipe->bounds, .area = *area});
}

static GeglBuffer *make_layer(const LayerRecipe *self, const TgLevelMaker *levels, TgError *error)
{
  g_autoptr(GeglBuffer) coarser = tg_level_new(levels, self->coarser, error);
  if (!coarser || self->finer == self->coarser)
    return g_steal_pointer(&coarser);
  g_autoptr(GeglBuffer) finer = tg_level_new(levels, self->finer, error);
  return finer ? tg_band_new(levels, finer, coarser) : NULL;
}

static GeglBuffer *render(const TgRecipe *recipe, const TgPixels *pixels, const GeglRectangle *area,
                          GCancellable *cancellable, GError **error)
{
  const LayerRecipe *self = (const LayerRecipe *)recipe;
  TgLayersSettings settings = self->settings;
  settings.sigma *= pixels->scale;
  TgLevelMaker levels = {&settings, pixels->buffer,      pixels->bounds,
                         *area,     tg_is_not_cancelled, cancellable};
  /* If everything has to be read, keep it all, so that panning needs no new run. */
  GeglRectangle window = window_of(self, &levels);
  if (gegl_rectangle_equal(&window, &pixels->bounds))
    levels.area = window;

  TgError cause;
  GeglBuffer *layer = make_layer(self, &levels, &cause);
  if (!layer)
    tg_propagate_failure(&cause, error);
  return layer;
}

static void clear(TgRecipe *recipe)
{
  g_object_unref(((LayerRecipe *)recipe)->source);
}

TgRecipe *tg_layer_recipe_new(const TgPixels *pixels, const TgLayersSettings *settings, int layer)
{
  LayerRecipe *self = g_atomic_rc_box_new0(LayerRecipe);
  int coarser = MIN(layer + 1, settings->levels);
  *self = (LayerRecipe){
      {pixels->bounds, .can_draft = TRUE, .needs = needs, .render = render, .clear = clear},
      *settings,
      g_object_ref(pixels->buffer),
      settings->kind == TG_LAYERS_BANDS ? layer : coarser,
      coarser};
  return &self->recipe;
}
