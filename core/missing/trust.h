/* How far normalized convolution can be trusted at each pixel, from 0 to 1. That depends on the
 * coverage: the share of the kernel's weight that falls on present pixels. */
#pragma once

#include "engines/kernel.h"
#include "excerpt.h"

/* The blur whose kernel says which pixels a filter draws its result from. */
typedef struct {
  TgDesign design;
  TgBoundary boundary;
  TgRect whole; /* as in TgBlurParams */
} TgSmoothing;

typedef struct {
  TgExcerpt map;    /* a float for each pixel; beyond it the trust is 1 */
  TgRect doubtful;  /* holds every pixel whose trust is below 1 */
  bool is_all_zero; /* the trust is 0 throughout the picture */
} TgTrust;

/* `holes` holds all the missing pixels. The caller frees the map's pixels, after a failure too. */
bool tg_find_trust(const TgPicture *picture, TgRect holes, const TgSmoothing *smoothing,
                   const TgRunOptions *options, TgTrust *trust, TgError *error);
