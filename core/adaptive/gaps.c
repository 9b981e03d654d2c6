#include "gaps.h"

#include "base/samples.h"

#include <math.h>

/* Samples are cut off here, so that their energy fits in a float. No noise matters beside them. */
#define CEILING 1e9

/* A spike exceeds 2 by this many times the samples' mean magnitude. Cutting spikes lowers that
 * mean, so it is done in several rounds. */
#define SPIKE 16
#define SPIKE_ROUNDS 3

#define MAX_HALVINGS 21

static bool get_pixel(const TgPicture *picture, const void *row, int x, double *pixel)
{
  int channels = picture->layout.channels;
  bool present = true;
  for (int c = 0; c < channels; c++) {
    pixel[c] = tg_get_sample(row, picture->layout.type, (size_t)x * channels + c);
    present &= fabs(pixel[c]) <= TG_LARGEST_SAMPLE;
  }
  return present;
}

static bool is_visible(const TgPicture *picture, const double *pixel)
{
  return picture->alpha == TG_ALPHA_NONE || pixel[picture->layout.channels - 1] > 0;
}

bool tg_mark_gaps(const TgPicture *picture, const void *row, int count, float *samples)
{
  int channels = picture->layout.channels, colors = channels - (picture->alpha != TG_ALPHA_NONE);
  bool has_gaps = false;
  for (int x = 0; x < count; x++, samples += channels) {
    double pixel[TG_MAX_CHANNELS] = {0};
    bool known = get_pixel(picture, row, x, pixel) && is_visible(picture, pixel);
    has_gaps |= !known;
    for (int c = 0; c < channels; c++) {
      double value = pixel[c] > CEILING ? CEILING : pixel[c] < -CEILING ? -CEILING : pixel[c];
      bool counts = c < colors ? known : fabs(pixel[c]) <= TG_LARGEST_SAMPLE;
      samples[c] = counts ? (float)value : NAN;
    }
  }
  return has_gaps;
}

void tg_change_row(const TgPicture *picture, void *row, int count, const float *filled,
                   const float *colors, bool replace)
{
  int channels = picture->layout.channels, changed = channels - (picture->alpha != TG_ALPHA_NONE);
  for (int x = 0; x < count; x++) {
    size_t at = (size_t)x * channels;
    double pixel[TG_MAX_CHANNELS] = {0};
    if (!get_pixel(picture, row, x, pixel))
      for (int c = 0; c < channels; c++)
        tg_set_sample(row, picture->layout.type, at + c, pixel[c] = filled[at + c]);
    for (int c = 0; c < changed && is_visible(picture, pixel); c++)
      tg_set_sample(row, picture->layout.type, at + c,
                    replace ? colors[at + c] : pixel[c] - colors[at + c]);
  }
}

static bool any_beyond(const float *samples, size_t count, float limit)
{
  int found = 0;
  for (size_t i = 0; i < count; i++)
    found |= fabsf(samples[i]) > limit;
  return found;
}

void tg_cut_spikes(float *samples, size_t count)
{
  for (int round = 0; round < SPIKE_ROUNDS && any_beyond(samples, count, 2); round++) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
      sum += fabsf(samples[i]);
    float limit = (float)(2 + SPIKE * sum / (double)count);
    if (!any_beyond(samples, count, limit))
      break;
    for (size_t i = 0; i < count; i++)
      samples[i] = samples[i] > limit ? limit : samples[i] < -limit ? -limit : samples[i];
  }
}

/* Gaps are filled by way of a pyramid: means of the known samples are pulled up it, and pushed
 * back down into whatever is still unknown. */
typedef struct {
  float *samples;
  int width, height, channels;
} Tier;

static float *pixel_at(const Tier *tier, int x, int y)
{
  x = tg_fold(x, tier->width, TG_BOUNDARY_CLAMP);
  y = tg_fold(y, tier->height, TG_BOUNDARY_CLAMP);
  return tier->samples + ((size_t)y * tier->width + x) * tier->channels;
}

static void pull(const Tier *fine, const Tier *coarse, int x, int y)
{
  const float *four[4];
  for (int i = 0; i < 4; i++)
    four[i] = pixel_at(fine, 2 * x + i % 2, 2 * y + i / 2);
  float *mean = pixel_at(coarse, x, y);
  for (int c = 0; c < fine->channels; c++) {
    double sum = 0;
    int known = 0;
    for (int i = 0; i < 4; i++) {
      sum += isnan(four[i][c]) ? 0 : four[i][c];
      known += !isnan(four[i][c]);
    }
    mean[c] = known > 0 ? (float)(sum / known) : NAN;
  }
}

/* Bilinear: a fine pixel lies a quarter of the way from its own coarse pixel to the next. */
static void push(const Tier *coarse, const Tier *fine, int x, int y)
{
  float *pixel = pixel_at(fine, x, y);
  int next_x = x / 2 + (x % 2 ? 1 : -1), next_y = y / 2 + (y % 2 ? 1 : -1);
  for (int c = 0; c < fine->channels; c++)
    if (isnan(pixel[c]))
      pixel[c] =
          (float)((9.0 * pixel_at(coarse, x / 2, y / 2)[c] +
                   3.0 * pixel_at(coarse, next_x, y / 2)[c] +
                   3.0 * pixel_at(coarse, x / 2, next_y)[c] + pixel_at(coarse, next_x, next_y)[c]) /
                  16);
}

void tg_fill_gaps(float *samples, int width, int height, int channels, float *scratch)
{
  Tier tiers[MAX_HALVINGS + 1] = {{samples, width, height, channels}}, *top = tiers;
  for (; top->width > 1 || top->height > 1; top++) {
    top[1] = (Tier){scratch, (top->width + 1) / 2, (top->height + 1) / 2, channels};
    scratch += (size_t)top[1].width * top[1].height * channels;
    for (int y = 0; y < top[1].height; y++)
      for (int x = 0; x < top[1].width; x++)
        pull(top, top + 1, x, y);
  }
  for (int c = 0; c < channels; c++)
    top->samples[c] = isnan(top->samples[c]) ? 0 : top->samples[c];
  for (; top > tiers; top--)
    for (int y = 0; y < top[-1].height; y++)
      for (int x = 0; x < top[-1].width; x++)
        push(top, top - 1, x, y);
}

size_t tg_fill_scratch(int width, int height)
{
  return (size_t)width * height + MAX_HALVINGS;
}
