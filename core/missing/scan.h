/* Finds a picture's missing pixels. */
#pragma once

#include "base/context.h"
#include "subimage.h"

#include <math.h>

/* False for NaN too. A float is compared with the float nearest the limit, as the filters do. */
static inline bool tg_is_present(double sample, TgSampleType type)
{
  return fabs(sample) <= (type == TG_FLOAT ? (float)TG_LARGEST_SAMPLE : TG_LARGEST_SAMPLE);
}

/* An opacity or a weight as it counts: from 0 to 1, and 0 for NaN. */
static inline double tg_to_unit(double value)
{
  return value > 1 ? 1 : value > 0 ? value : 0;
}

/* Copies pixel `x` of a row, and returns whether all its samples are present. */
static inline bool tg_get_pixel(const TgLayout *layout, const void *row, int x, double *pixel)
{
  bool present = true;
  for (int c = 0; c < layout->channels; c++) {
    pixel[c] = tg_get_sample(row, layout->type, (size_t)x * layout->channels + c);
    present &= tg_is_present(pixel[c], layout->type);
  }
  return present;
}

typedef struct {
  TgRect bounds;     /* of the missing pixels; empty if there are none */
  bool lack_opacity; /* the last sample of one of them is itself missing */
} TgHoles;

/* Finds the holes in `area`, which `pixels` holds. Of `layout` it reads the channels and the
 * type. */
TgHoles tg_holes_in(const TgLayout *layout, const TgRect *area, TgView pixels);

/* Finds the holes in all of a picture, which must not be empty. */
bool tg_find_holes(const TgPicture *picture, TgHoles *holes, TgPhase phase);
size_t tg_scan_memory(const TgLayout *layout, int threads);
