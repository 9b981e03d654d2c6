/* Converts rows batch by batch, and runs a plan between encoded images. */
#include "codec.h"

#include "base/error.h"
#include "base/samples.h"
#include "driver/plan.h"

#include <string.h>

static bool overlap(const void *stored, const float *values, ptrdiff_t samples, size_t size)
{
  return (uintptr_t)stored < (uintptr_t)(values + samples) &&
         (uintptr_t)values < (uintptr_t)stored + samples * size;
}

/* Where the rows share memory, a batch that overlaps its own result goes through a copy. The others
 * overwrite only what has been converted already. */
void tg_decode(const TgCodec *codec, const void *stored, float *values, int count)
{
  size_t size = codec->bits / 8;
  ptrdiff_t samples = (ptrdiff_t)count * codec->channels;
  for (ptrdiff_t at = 0; at < samples; at += TG_BATCH) {
    int batch = samples - at < TG_BATCH ? (int)(samples - at) : TG_BATCH;
    const void *from = (const char *)stored + at * size;
    uint16_t copy[TG_BATCH];
    if (overlap(from, values + at, batch, size))
      from = memcpy(copy, from, batch * size);
    codec->routines->decode(codec, from, values + at, batch);
  }
}

/* `matrix_row` is NULL for no dither. */
static void encode(const TgCodec *codec, const float *values, void *stored, int count,
                   const float *matrix_row, int x)
{
  size_t size = codec->bits / 8;
  ptrdiff_t samples = (ptrdiff_t)count * codec->channels;
  ptrdiff_t period = (ptrdiff_t)TG_DITHER_SIDE * codec->channels;
  ptrdiff_t phase = (ptrdiff_t)tg_fold(x, TG_DITHER_SIDE, TG_BOUNDARY_WRAP) * codec->channels;
  for (ptrdiff_t at = 0; at < samples; at += TG_BATCH) {
    int batch = samples - at < TG_BATCH ? (int)(samples - at) : TG_BATCH;
    const float *thresholds = matrix_row ? matrix_row + (phase + at) % period : codec->halves;
    void *to = (char *)stored + at * size;
    uint16_t copy[TG_BATCH];
    bool copies = overlap(to, values + at, batch, size);
    codec->routines->encode(codec, values + at, thresholds, copies ? copy : to, batch);
    if (copies)
      memcpy(to, copy, batch * size);
  }
}

void tg_encode(const TgCodec *codec, const float *values, void *stored, int count)
{
  encode(codec, values, stored, count, NULL, 0);
}

void tg_encode_dithered(const TgCodec *codec, const float *values, void *stored, int count, int x,
                        int y)
{
  ptrdiff_t row = tg_fold(y, TG_DITHER_SIDE, TG_BOUNDARY_WRAP) * tg_threshold_stride(codec);
  encode(codec, values, stored, count, codec->thresholds ? codec->thresholds + row : NULL, x);
}

typedef struct {
  const TgCodec *codec;
  TgView source, target;
  size_t pixel_size;
  bool dithers;
} Images;

static bool read_encoded(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const Images *images = user;
  for (int y = 0; y < area->height; y++)
    tg_decode(images->codec,
              tg_view_at(images->source, area->x, area->y + y, images->pixel_size).pixels,
              tg_rows_from((TgView){pixels, stride}, y).pixels, area->width);
  return true;
}

static bool write_encoded(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const Images *images = user;
  for (int y = 0; y < area->height; y++) {
    const float *values = tg_rows_from((TgView){pixels, stride}, y).pixels;
    void *stored = tg_view_at(images->target, area->x, area->y + y, images->pixel_size).pixels;
    if (images->dithers)
      tg_encode_dithered(images->codec, values, stored, area->width, area->x, area->y + y);
    else
      tg_encode(images->codec, values, stored, area->width);
  }
  return true;
}

bool tg_plan_run_encoded(const TgPlan *plan, const TgCodec *codec, const TgView *source,
                         const TgView *target, bool dithers, const TgRunOptions *options,
                         TgError *error)
{
  if (!plan || !codec)
    return tg_fail(error, TG_ERROR_ARGUMENT, "the plan or the codec is NULL");
  if (plan->layout.type != TG_FLOAT || plan->layout.channels != codec->channels)
    return tg_fail(error, TG_ERROR_ARGUMENT, "the plan must be for %d channels of TG_FLOAT",
                   codec->channels);
  size_t size = codec->bits / 8;
  if (!tg_check_view(&plan->layout, size, source, "source", error) ||
      !tg_check_view(&plan->layout, size, target, "target", error))
    return false;
  if (source->pixels && source->pixels == target->pixels)
    return tg_fail(error, TG_ERROR_ARGUMENT, "encoded images cannot be filtered in place");
  Images images = {codec, *source, *target, size * codec->channels, dithers};
  return tg_plan_stream(plan, &(TgStream){read_encoded, write_encoded, &images}, options, error);
}
