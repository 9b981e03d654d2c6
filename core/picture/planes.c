#include "planes.h"

#include "simd/cpu.h"

TG_DEFINE_VARIANTS(TgPixelRoutines, tg_pixel_routines);

/* Reads `channels` samples a pixel into a new buffer. Its `pixels` are NULL on failure. */
static TgView read_aside(TgPlanes *planes, TgTransferFunc read, int channels, const TgRect *area)
{
  size_t stride = (size_t)area->width * channels * tg_sample_size(planes->picture.layout.type);
  TgView view = {tg_alloc(stride * area->height), (ptrdiff_t)stride};
  if (!view.pixels) {
    tg_context_refuse(planes->context, stride * area->height);
  } else if (!read(planes->picture.stream.user, area, view.pixels, view.stride)) {
    tg_free(view.pixels);
    view.pixels = NULL;
  }
  return view;
}

static void *row_of(TgView view, int y)
{
  return view.pixels ? tg_rows_from(view, y).pixels : NULL;
}

static bool read_planes(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  TgPlanes *planes = user;
  const TgPicture *picture = &planes->picture;
  if (!picture->stream.read(picture->stream.user, area, pixels, stride))
    return false;
  TgView weights = {0};
  if (picture->read_weights) {
    weights = read_aside(planes, picture->read_weights, 1, area);
    if (!weights.pixels)
      return false;
  }

  bool complete = true;
  for (int y = 0; y < area->height && complete; y++)
    complete = planes->routines->weigh(&planes->weighing, (char *)pixels + y * stride,
                                       row_of(weights, y), area->width);
  tg_free(weights.pixels);
  if (!complete)
    planes->found_missing = true;
  return complete;
}

static bool write_planes(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  TgPlanes *planes = user;
  const TgPicture *picture = &planes->picture;
  TgView source = {0};
  if (planes->weighing.weighted || picture->alpha == TG_ALPHA_KEEP) {
    source = read_aside(planes, picture->stream.read, picture->layout.channels, area);
    if (!source.pixels)
      return false;
  }

  for (int y = 0; y < area->height; y++)
    planes->routines->unweigh(&planes->weighing, (char *)pixels + y * stride, row_of(source, y),
                              area->width);
  tg_free(source.pixels);
  return picture->stream.write(picture->stream.user, area, pixels, stride);
}

TgStream tg_planes_stream(TgPlanes *planes)
{
  planes->routines =
      tg_pixel_routines_variants[tg_instruction_set_index()][planes->picture.layout.type];
  return (TgStream){read_planes, write_planes, planes};
}

size_t tg_planes_stream_bytes(const TgPicture *picture, bool weighted)
{
  return weighted || picture->alpha == TG_ALPHA_KEEP ? tg_pixel_size(&picture->layout) : 0;
}
