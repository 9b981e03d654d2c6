/* A filter as the operations and procedures see it: its parameters, which pixels it needs, and its
 * call to the core. Formats, regions, mipmaps and failure are handled once, for every filter. */
#pragma once

#include "formats.h"

/* What a filter needs and does with given settings. render.h decides from this how it is run. */
typedef struct {
  int reach_x, reach_y;   /* how far from an output pixel it reads; TG_MAX_SIDE for everything */
  gboolean wraps;         /* it needs the opposite edge */
  int growth_x, growth_y; /* how far the output spreads past the input, which is 0 out there */
  /* For a tail that falls as 1/r³, so that a small input needs less room: unless this is 0, the
   * growth is also at most ∛(growth_per_area × the input's area). */
  double growth_per_area;
  gboolean is_identity;
  TgSpace space;
  /* If not 0, it computes whole tiles of this side, counted from the output's corner. */
  int tile_side;
  gboolean has_coarse_image; /* `run_cached` applies, so that a long reach costs little */
  gboolean dithers;
  gboolean has_sharp_pixels; /* it leaves those as they are for which `read_sigmas` gives 0 */
  /* Roughly how long it takes, in nanoseconds a pixel on two cores of 2 GHz. */
  double cost;
} TgFootprint;

/* Where a picture lies, in its own coordinates. */
typedef struct {
  TgRect whole; /* all of the input, of which the picture is a window */
  TgRect layer; /* the drawable, of which the input may be only the selected part */
  /* For a filter that takes a map: reads its gray values, as floats. */
  TgTransferFunc read_map;
  void *map_user;
} TgPlace;

typedef struct TgFilter {
  const char *operation;
  /* Optional: a second operation, whose aux pad says how much each pixel counts. */
  const char *weighted_operation;
  const char *title, *description; /* untranslated messages */
  TgParameterList list;
  gboolean has_menu_entry; /* for the operation itself, in GIMP's own tool */
  gboolean takes_map;      /* on an operation's aux pad, or as a procedure's argument */
  gboolean follows_layer;  /* its result depends on the place's `layer` */
  /* Optional, for a procedure with several operations: the filter of the one that these settings
   * need. It has the same struct of settings. */
  const struct TgFilter *(*operation_for)(const void *settings);

  TgFootprint (*footprint)(const void *settings);
  /* Filters `picture`, which is a window of the input. Its alpha is TG_ALPHA_NONE or
   * TG_ALPHA_BLUR. Under a `memory_limit` of 1 it reads nothing, and fails with its need. */
  bool (*run)(const void *settings, const TgPicture *picture, const TgPlace *place,
              const TgRunOptions *options, TgError *error);
  /* Optional: writes the `wanted` part of `picture`, which is all of the input, as
   * tg_blur_cached() does. */
  bool (*run_cached)(const void *settings, TgBlurCache *cache, const TgPicture *picture,
                     const TgRunOptions *options, TgError *error);
  /* Optional: reads each pixel's σ, as a float. */
  void (*read_sigmas)(const void *settings, const TgPlace *place, const TgRect *area,
                      const TgView *sigmas);
  /* Optional: adjusts what else, besides lengths, depends on the size of a pixel. */
  void (*rescale)(void *settings, double scale);
  /* Optional: adjusts what depends on the drawable's format. */
  void (*suit_precision)(void *settings, const Babl *stored);
  /* Optional, for a filter that adapts to its input: notes in the settings what it finds in this
   * picture. A run with those settings takes the findings, and does not look again. */
  bool (*measure)(void *settings, const TgPicture *picture, const TgRunOptions *options,
                  TgError *error);
} TgFilter;

/* The filter whose operation runs with these settings. */
static inline const TgFilter *tg_operation_filter(const TgFilter *filter, const void *settings)
{
  return filter->operation_for ? filter->operation_for(settings) : filter;
}
