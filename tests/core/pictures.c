#include "pictures.h"

static bool transfer(Image image, TgSampleType type, const TgRect *area, TgView block, bool reading)
{
  for (int y = 0; y < area->height; y++) {
    double *own = sample_at(image, area->x, area->y + y, 0);
    void *row = (char *)block.pixels + y * block.stride;
    for (int i = 0; i < area->width * image.channels; i++) {
      if (!reading)
        own[i] = type == TG_FLOAT ? ((float *)row)[i] : ((double *)row)[i];
      else if (type == TG_FLOAT)
        ((float *)row)[i] = (float)own[i];
      else
        ((double *)row)[i] = own[i];
    }
  }
  return true;
}

static bool read_source(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const Picture *picture = user;
  return transfer(picture->source, picture->type, area, (TgView){pixels, stride}, true);
}

static bool read_weights(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const Picture *picture = user;
  return transfer(picture->weights, picture->type, area, (TgView){pixels, stride}, true);
}

static bool write_target(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const Picture *picture = user;
  return transfer(picture->target, picture->type, area, (TgView){pixels, stride}, false);
}

bool blur_picture(const Picture *picture, const TgBlurParams *params, const TgRunOptions *options,
                  TgError *error)
{
  Picture own = *picture;
  TgPicture description = TG_PICTURE_INIT;
  description.layout =
      (TgLayout){own.source.width, own.source.height, own.source.channels, own.type};
  description.alpha = own.alpha;
  description.stream = (TgStream){read_source, write_target, &own};
  description.read_weights = own.weights.samples ? read_weights : NULL;
  return tg_blur_picture(params, &description, options, error);
}
