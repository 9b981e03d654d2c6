/* The pixels of a filter whose result is a measurement, such as a derivative, and not a picture.
 *
 * What is measured is the color, weighted by opacity: a flat color has no edges, whatever its
 * opacity does, and hidden color and missing pixels count for nothing. Opacity is kept. */
#pragma once

#include "missing/confidence.h"

#include <stdatomic.h>

typedef struct TgAnalytic TgAnalytic;

/* An attempt is one run of the filter. It stops at a pixel that it is not set up for, and is made
 * again in a slower way that is. This says what kind of pixel stopped it. */
typedef enum {
  TG_FLAW_NONE,
  TG_FLAW_TRANSLUCENT, /* unless `weighted` */
  TG_FLAW_MISSING,     /* unless `allows_missing` */
} TgFlaw;

/* Both work in place on a row of `count` pixels that has room for its planes. */
typedef struct {
  TgFlaw (*to_planes)(const TgAnalytic *analytic, void *row, int count);
  void (*to_pixels)(const TgAnalytic *analytic, void *row, int count);
} TgAnalyticRoutines;

typedef struct {
  bool (*attempt)(TgAnalytic *analytic, TgPhase phase);
  size_t (*memory)(TgAnalytic *analytic, int threads); /* the bytes that the attempt takes */
  /* The blur at the scale of the measurement, as tg_find_confidence() takes it. */
  TgConvolution (*smoothing)(const void *params);
} TgAnalyticFilter;

struct TgAnalytic {
  TgPicture picture; /* it has passed tg_picture_adopt() */
  TgBoundary boundary;
  double gain, offset; /* a value is written as gain × value + offset */
  /* The sample type of the planes: the picture's, or double. An attempt may set it before it
   * reads. */
  TgSampleType type;
  /* For an output that is an angle: the value at which it repeats, before the gain. */
  double period;
  const TgAnalyticFilter *filter;
  const void *params; /* the filter's own */

  /* The rest is set by tg_analytic_run(). Unless `weighted`, the planes are the picture's channels.
   * Otherwise they are the colors times the pixel's weight, and then the weight less
   * `outside_weight`, which is what a pixel of a `zero` boundary weighs. */
  bool weighted, allows_missing;
  double outside_weight;
  int variant;
  _Atomic TgFlaw flaw; /* what has stopped the attempt */
};

/* The offset that shows the 0 of a signed output as gray, if `centered` asks for that. */
static inline double tg_analytic_offset(bool is_signed, bool centered)
{
  return is_signed && centered ? 0.5 : 0;
}

/* The layout of the planes, and the bytes of one pixel of them. */
TgLayout tg_analytic_layout(const TgAnalytic *analytic);
size_t tg_analytic_pixel_size(const TgAnalytic *analytic);

/* A stream that reads planes, and writes values that are laid out as planes. A value in the place
 * of opacity or weight is ignored. Neither function allocates. */
TgStream tg_analytic_stream(TgAnalytic *analytic);

/* Makes an attempt without weights, and another with them if that stops at a translucent pixel. If
 * either stops at a missing pixel, missing/holes.h takes over. `options` are the caller's. */
bool tg_analytic_run(const TgAnalytic *analytic, const TgRunOptions *options, TgError *error);

/* The bytes that this takes for an opaque picture of this layout, or 0 for bad arguments. */
size_t tg_analytic_memory(const TgAnalytic *analytic, const TgLayout *layout,
                          const TgRunOptions *options);
