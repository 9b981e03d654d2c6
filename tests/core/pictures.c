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

TgPicture streamed(const Picture *picture)
{
  TgPicture description = TG_PICTURE_INIT;
  Image source = picture->source;
  description.layout = (TgLayout){source.width, source.height, source.channels, picture->type};
  description.alpha = picture->alpha;
  description.stream = (TgStream){read_source, write_target, (void *)picture};
  description.read_weights = picture->weights.samples ? read_weights : NULL;
  return description;
}

bool blur_picture(const Picture *picture, const TgBlurParams *params, const TgRunOptions *options,
                  TgError *error)
{
  TgPicture description = streamed(picture);
  return tg_blur_picture(params, &description, options, error);
}
