/* A filter with its settings, and the way in which it is put on drawables. */
#pragma once

#include "operations/filter.h"

#include <libgimp/gimp.h>

typedef struct {
  const TgFilter *filter;
  const void *settings;
  gboolean editable;         /* append a layer effect, and leave the pixels alone */
  gboolean within_selection; /* unselected pixels contribute nothing */
  gboolean surroundings;     /* pixels outside the selection's bounds are read too */
  gboolean as_layer;         /* filter a copy, which goes above the layer */
  /* Cut-outs get transparent edges and grow, instead of being mirrored. */
  gboolean spreads_cut_outs;
  GimpDrawable *map; /* it is used only if tg_application_takes_map() */
} TgApplication;

gboolean tg_application_takes_map(const TgApplication *application);

/* Checks that the operation can be a layer effect. */
gboolean tg_check_can_be_effect(const TgApplication *application, GError **error);

/* Whether this is a cut-out, such as text, past whose edges the user would expect the filter to
 * spread: a layer with transparency that does not fill the canvas and is free to grow. */
gboolean tg_is_cut_out(const TgFilter *filter, GimpDrawable *drawable);

/* The settings with which the operation runs on this drawable, to be freed with g_free(). A mask or
 * channel is filtered as stored, and `expand` is off for a layer that is not free to grow. */
void *tg_settings_for_drawable(const TgApplication *application, GimpDrawable *drawable);

/* Whether the filter's output is larger than this drawable. */
gboolean tg_application_grows(const TgApplication *application, GimpDrawable *drawable);

/* Whether `spreads_cut_outs` makes any of these grow. */
gboolean tg_some_cut_out_spreads(const TgApplication *application, GimpDrawable **drawables);
