/* The layers' pixels, for the preview and the procedure alike. Nothing here calls GIMP.
 *
 * Buffers cover `area`. Levels have the source's format, and bands have that format with alpha. */
#pragma once

#include "settings.h"

typedef struct {
  const TgLayersSettings *settings;
  GeglBuffer *source;
  GeglRectangle bounds, area;
  /* Optional. It rises to 1 in each call that makes or changes a buffer. Returning false cancels a
   * blur. */
  bool (*progress)(void *user, double fraction);
  void *user;
} TgLevelMaker;

/* The part of `bounds` from which a level's `area` is made. */
GeglRectangle tg_level_window(const TgLevelMaker *levels, int level);

/* Level 0 is the source itself. Returns NULL after an error. */
GeglBuffer *tg_level_new(const TgLevelMaker *levels, int level, TgError *error);
GeglBuffer *tg_band_new(const TgLevelMaker *levels, GeglBuffer *finer, GeglBuffer *coarser);

/* Bands of floating-point numbers add up only to within their rounding. The sum repeats GIMP's
 * additions from the residual up, to find what they miss. Integers need none, and get NULL. */
gboolean tg_bands_need_sum(const Babl *stored);
GeglBuffer *tg_sum_new(const TgLevelMaker *levels, GeglBuffer *residual);
void tg_sum_add(const TgLevelMaker *levels, GeglBuffer *sum, GeglBuffer *band);
/* What has yet to be added to the sum of all, or NULL if that is negligible. */
GeglBuffer *tg_remainder_new(const TgLevelMaker *levels, GeglBuffer *sum);

/* The bytes that making the levels takes, for a source of this format. */
double tg_levels_memory(const TgLayersSettings *settings, const Babl *format,
                        const GeglRectangle *bounds);
