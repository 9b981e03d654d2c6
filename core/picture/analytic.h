/* The pixels of a filter whose result is a measurement, such as a derivative, and not a picture.
 *
 * What is measured is the colour, weighted by opacity: a flat colour has no edges, whatever its
 * opacity does, and hidden colour and missing pixels count for nothing. Opacity is kept. */
#pragma once

#include "support.h"

#include <stdatomic.h>

typedef struct TgAnalytic TgAnalytic;

/* Both work in place on a row of `count` pixels that has room for its planes. */
typedef struct {
  /* Returns false at a pixel that needs a weight, unless `weighted`. */
  bool (*to_planes)(const TgAnalytic *analytic, void *row, int count);
  void (*to_pixels)(const TgAnalytic *analytic, void *row, int count);
} TgAnalyticRoutines;

struct TgAnalytic {
  TgPicture picture; /* valid */
  TgBoundary boundary;
  double gain, offset; /* a value is written as gain × value + offset */
  /* Of the planes: the picture's, or double. An attempt may set them before it reads. */
  TgSampleType type;

  /* The rest is set by tg_analytic_run(). Unless `weighted`, the planes are the picture's channels.
   * Otherwise they are the colours times the pixel's weight, and then the weight less
   * `outside_weight`, which is what a pixel of a `zero` boundary weighs. */
  bool weighted;
  double outside_weight;
  int variant;
  atomic_bool needs_weights;
};

/* The offset of an output. */
static inline double tg_analytic_offset(bool is_signed, bool centered)
{
  return is_signed && centered ? 0.5 : 0;
}

/* The layout of the planes, and the bytes of one pixel of them. */
TgLayout tg_analytic_layout(const TgAnalytic *analytic);
size_t tg_analytic_pixel_size(const TgAnalytic *analytic);

/* Reads planes, and writes values that are laid out as planes; those in the place of opacity or
 * weight are ignored. Neither allocates. */
TgStream tg_analytic_stream(TgAnalytic *analytic);

/* `options` are valid. */
typedef bool TgAnalyticAttempt(TgAnalytic *analytic, const void *data, const TgRunOptions *options,
                               TgError *error);

/* Makes an attempt without weights, and if its stream stops at a pixel that is translucent or
 * missing, another with them. An empty picture takes none. `options` may be NULL. */
bool tg_analytic_run(TgAnalytic *analytic, TgAnalyticAttempt *attempt, const void *data,
                     const TgRunOptions *options, TgError *error);
