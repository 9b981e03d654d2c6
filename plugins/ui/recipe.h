/* How to make a picture of a source's pixels. A recipe never changes: new settings make a new one.
 * To write one, begin a struct with a TgRecipe and allocate it with g_atomic_rc_box_new0(). */
#pragma once

#include "pixels.h"

#include <gio/gio.h>

typedef struct TgRecipe TgRecipe;

struct TgRecipe {
  GeglRectangle bounds; /* of the picture */
  gboolean can_draft;   /* render() takes reduced pixels too */

  /* The part of the source from which `area` is made. */
  GeglRectangle (*needs)(const TgRecipe *recipe, const GeglRectangle *area);

  /* Runs on a worker thread, so it may call neither GIMP nor GTK; a draft may run beside the real
   * picture. `area` is at the scale of `pixels`. Returns a buffer of any format whose extent is
   * what was made: the area, or more, over which the view then pans for free. Returns NULL with a
   * translated error, or once cancelled. */
  GeglBuffer *(*render)(const TgRecipe *recipe, const TgPixels *pixels, const GeglRectangle *area,
                        GCancellable *cancellable, GError **error);

  /* Optional: frees what the recipe owns. */
  void (*clear)(TgRecipe *recipe);

  /* Optional: the filter's output is as smooth as after a Gaussian blur of this σ. */
  double smoothness;
  /* Optional: any area needs the whole source, but a draft makes do with what is near it. */
  gboolean drafts_nearby;
};

TgRecipe *tg_recipe_ref(TgRecipe *recipe);
void tg_recipe_unref(TgRecipe *recipe);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TgRecipe, tg_recipe_unref)

/* The smallest power of two at which, by its smoothness, the filter's output loses nothing that the
 * eye would miss. */
double tg_recipe_coarsest_scale(const TgRecipe *recipe);

/* The source as it is. */
TgRecipe *tg_original_recipe_new(const TgPixels *pixels);
