/* Finds and converts the samples of images in memory. */
#pragma once

#include "truegauss.h"

/* A picture's channels, and one for how much each pixel counts. */
#define TG_MAX_PLANES (TG_MAX_CHANNELS + 1)

static inline size_t tg_sample_size(TgSampleType type)
{
  return type == TG_FLOAT ? sizeof(float) : sizeof(double);
}

static inline size_t tg_pixel_size(const TgLayout *layout)
{
  return layout->channels * tg_sample_size(layout->type);
}

/* A share of a kernel's weight that is lost in the rounding of this type. */
static inline double tg_negligible(TgSampleType type)
{
  return type == TG_FLOAT ? 1e-7 : 1e-16;
}

static inline void tg_set_sample(void *samples, TgSampleType type, size_t index, double value)
{
  if (type == TG_FLOAT)
    ((float *)samples)[index] = (float)value;
  else
    ((double *)samples)[index] = value;
}

static inline double tg_get_sample(const void *samples, TgSampleType type, size_t index)
{
  return type == TG_FLOAT ? ((const float *)samples)[index] : ((const double *)samples)[index];
}

static inline TgView tg_view_at(TgView view, int x, int y, size_t pixel_size)
{
  return (TgView){(char *)view.pixels + y * view.stride + x * (ptrdiff_t)pixel_size, view.stride};
}

static inline TgView tg_rows_from(TgView view, ptrdiff_t y)
{
  return (TgView){(char *)view.pixels + y * view.stride, view.stride};
}

/* Applies the boundary: returns which sample of a line of `length` appears at `index`, which may
 * lie beyond its ends. Returns -1 where the boundary has a zero. */
static inline int tg_fold(int index, int length, TgBoundary boundary)
{
  if (index >= 0 && index < length)
    return index;
  if (boundary == TG_BOUNDARY_ZERO)
    return -1;
  if (boundary == TG_BOUNDARY_CLAMP)
    return index < 0 ? 0 : length - 1;
  int period = boundary == TG_BOUNDARY_WRAP ? length : 2 * length;
  int phase = index % period;
  phase += phase < 0 ? period : 0;
  return phase < length ? phase : period - 1 - phase;
}
