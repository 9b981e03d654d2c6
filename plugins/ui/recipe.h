/* How to make a picture of a source's pixels. A recipe never changes: new settings make a new one.
 * To write one, begin a struct with a TgRecipe and allocate it with g_atomic_rc_box_new0(). */
#pragma once

#include "pixels.h"

#include <gio/gio.h>

typedef struct TgRecipe TgRecipe;

struct TgRecipe {
  GeglRectangle bounds; /* of the picture */
  gboolean can_draft;   /* whether render() also takes reduced pixels */

  /* The part of the source from which `area` is made. */
  GeglRectangle (*needs)(const TgRecipe *recipe, const GeglRectangle *area);

  /* Runs on a worker thread, so it may call neither GIMP nor GTK; it may run for a draft and
   * for the final picture at once. `area` is at the scale of `pixels`. Returns a buffer of any
   * format whose extent is what was made: the area, or more, so that panning needs no new
   * rendering. Returns NULL with a translated error, or once cancelled. */
  GeglBuffer *(*render)(const TgRecipe *recipe, const TgPixels *pixels, const GeglRectangle *area,
                        GCancellable *cancellable, GError **error);

  /* Optional: frees what the recipe owns. */
  void (*clear)(TgRecipe *recipe);

  /* Optional: the filter's output is as smooth as after a Gaussian blur of this σ. Set it only if
   * render() then drafts on a coarser grid: it makes the renderer ask for a draft at any zoom. */
  double smoothness;
  /* Optional: the final picture needs the whole source, but a draft reads only what is near. */
  gboolean drafts_nearby;
  /* Optional, for a slow recipe that can draft: a draft of half the size comes first. */
  gboolean drafts_twice;
};

TgRecipe *tg_recipe_ref(TgRecipe *recipe);
void tg_recipe_unref(TgRecipe *recipe);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TgRecipe, tg_recipe_unref)

/* The smallest scale, a power of two, from which an output of this `smoothness` can be enlarged
 * with no visible loss. */
double tg_recipe_coarsest_scale(const TgRecipe *recipe);

/* A recipe that shows the source unchanged. */
TgRecipe *tg_original_recipe_new(const TgPixels *pixels);
