/* How a filter is rendered on one input. Everything that depends on the settings, the formats and
 * the sizes is decided once, by tg_render_new(), and a render never changes afterwards. */
#pragma once

#include "filter.h"

/* What a second buffer beside the input stands for. */
typedef enum {
  TG_AUX_NONE,
  TG_AUX_WEIGHTS,   /* how much each pixel counts */
  TG_AUX_MASK,      /* the share of the result that each pixel takes, as of a selection */
  TG_AUX_SELECTION, /* the same, but mixed in light whatever the filter works in, as by GIMP */
  TG_AUX_MAP,       /* gray values that steer the filter; beyond its abyss its edge is repeated */
} TgAuxRole;

static inline gboolean tg_aux_mixes(TgAuxRole role)
{
  return role == TG_AUX_MASK || role == TG_AUX_SELECTION;
}

/* How the result will be asked for. */
typedef enum {
  TG_DEMAND_ONCE,        /* each area once, in pieces of our own choosing */
  TG_DEMAND_CHUNKS,      /* in GEGL's chunks, which may be small */
  TG_DEMAND_MERGE,       /* in chunks that GIMP stores as they come */
  TG_DEMAND_STACK_TOP,   /* in chunks, whose margins an earlier effect has to render too */
  TG_DEMAND_STACK_BELOW, /* by a later effect, in windows that overlap */
} TgDemand;

/* All after `input` is optional. */
typedef struct {
  const TgFilter *filter;
  const void *settings; /* the user's, for full size and any format */
  const Babl *stored;   /* the drawable's format */
  GeglRectangle input;

  const Babl *source;    /* the input's format, if earlier effects have changed it */
  GeglRectangle layer;   /* the drawable, if the input is a part of it or has spread past it */
  GeglRectangle visible; /* pixels around the input that are passed on unchanged */
  /* For a draft: the size of its pixels' grid over the full one. Rectangles are on that grid, but
   * a map and its offset stay at full size. */
  double scale;
  TgAuxRole aux;
  int aux_x, aux_y;         /* where the input's origin lies on that buffer */
  GeglRectangle aux_bounds; /* of a map that is fetched in parts */
  TgDemand demand;
  GeglRectangle merged; /* all that a merge asks for, if that is less than the output */
  gboolean has_memory;  /* the caller has made sure that the merge cannot run out of it */
  gboolean is_bypassed; /* the filter lacks something that it needs, and changes nothing */
  gboolean has_missing; /* the input is known to have missing pixels */
} TgRenderSpec;

typedef enum {
  TG_STRATEGY_IDENTITY, /* the output is the input */
  TG_STRATEGY_LOCAL,    /* any area is made from its window */
  TG_STRATEGY_COARSE,   /* the same, through a coarse image that is kept between areas */
  TG_STRATEGY_TILED,    /* whole tiles are made, each of which is slow */
  TG_STRATEGY_GLOBAL,   /* a small area costs nearly as much as all of the output */
} TgStrategy;

typedef struct {
  TgRenderSpec spec; /* with nothing left out; its settings suit the format and the scale */
  TgFootprint footprint;
  TgStrategy strategy;
  const Babl *format;     /* in which pixels are filtered */
  GeglRectangle filtered; /* the filter's output */
  GeglRectangle bounds;   /* that, and the visible pixels around it */
  /* Unless this is 0, a chunk is widened to a grid of this side, and its result is kept for later
   * chunks. TG_MAX_SIDE renders everything at once. */
  int block_side;
} TgRender;

TgRender *tg_render_new(const TgRenderSpec *spec);
/* The same render for an input that has turned out to have missing pixels. */
TgRender *tg_render_new_for_missing(const TgRender *render);
TgRender *tg_render_ref(TgRender *render);
void tg_render_unref(TgRender *render);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TgRender, tg_render_unref)

/* The part of `filtered` that is rendered when the chunk `area` is asked for. */
GeglRectangle tg_render_blocks(const TgRender *render, const GeglRectangle *area);

/* The part of `filtered` that changes when the input does in `area`. */
GeglRectangle tg_render_affected(const TgRender *render, const GeglRectangle *area);

/* The part of `filtered` in which the input is read to render `area`. */
GeglRectangle tg_render_window(const TgRender *render, const GeglRectangle *area);

/* What is read of the aux buffer for such a window, in that buffer's coordinates. */
GeglRectangle tg_render_aux_window(const TgRender *render, const GeglRectangle *window);

/* A rough forecast of how long `area` takes, with the conversion of its pixels. */
double tg_render_seconds(const TgRender *render, const GeglRectangle *area);

/* The output's bounds: those of the input, unless the filter spreads past them. */
GeglRectangle tg_output_bounds(const TgFootprint *footprint, const GeglRectangle *input);

/* The settings for a picture reduced by `scale`, to be freed with g_free(). */
void *tg_settings_at_scale(const TgFilter *filter, const void *settings, double scale);

/* The settings for a drawable of this format, to be freed with g_free(). They are only for running
 * the filter: a saved effect keeps the user's, since the image's precision may change. */
void *tg_settings_for_format(const TgFilter *filter, const void *settings, const Babl *stored);
