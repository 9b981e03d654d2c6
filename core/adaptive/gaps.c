#include "gaps.h"

#include "base/samples.h"
#include "missing/pyramid.h"

#include <math.h>

/* Samples are clipped to this magnitude, so that their energy fits in a float. Any noise is
 * negligible beside such a sample. */
#define CEILING 1e9

/* A spike is a sample whose magnitude is above 2 + SPIKE × the mean magnitude. Clipping spikes
 * lowers that mean, so it is done in several rounds. */
#define SPIKE 16
#define SPIKE_ROUNDS 3

/* Filling asks whether to cancel after this many rows. */
#define POLLED_ROWS 256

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

/* Some of the channels of an image, which are NaN in the same pixels. */
typedef struct {
  float *samples;
  int width, height;
  int step, count; /* the samples of a pixel, and how many of them are filled */
} Channels;

static float *row_of(const Channels *image, int y)
{
  return image->samples + (size_t)y * image->width * image->step;
}

static void load_cells(const Channels *image, const TgLevel *rows)
{
  const float *pixel = row_of(image, rows->area.y);
  for (size_t i = 0; i < tg_cell_count(rows); i++, pixel += image->step) {
    rows->cells[i] = (TgCell){.known = !isnan(*pixel)};
    for (int c = 0; c < image->count && !isnan(*pixel); c++)
      rows->cells[i].sums[c] = pixel[c];
  }
}

static bool has_nan(const Channels *image, int y)
{
  const float *row = row_of(image, y);
  bool found = false;
  for (ptrdiff_t x = 0; x < image->width && !found; x++)
    found = isnan(row[x * image->step]);
  return found;
}

static bool is_canceled(TgContext *context, int y)
{
  return context && y % POLLED_ROWS == 0 && !tg_context_poll(context);
}

/* Level 0 would be several times the size of the image, so only two rows of it exist at a time. */
static bool fill(const Channels *image, void *scratch, TgContext *context)
{
  int width = image->width, height = image->height;
  TgLevel fine = {width, height, .cells = scratch};
  TgLevel coarse = tg_whole_level(width, height, 1, fine.cells + (size_t)2 * width);
  for (int y = 0; y < height; y += 2) {
    if (is_canceled(context, y))
      return false;
    fine.area = (TgRect){0, y, width, tg_min(2, height - y)};
    load_cells(image, &fine);
    tg_pull(TG_PULL_BOX, &fine,
            &(TgLevel){coarse.width,
                       coarse.height,
                       {0, y / 2, coarse.width, 1},
                       tg_cell_at(&coarse, 0, y / 2)});
  }
  tg_pull_push(TG_PULL_BOX, &coarse);

  for (int y = 0; y < height; y++) {
    if (is_canceled(context, y))
      return false;
    if (!has_nan(image, y))
      continue;
    fine.area = (TgRect){0, y, width, 1};
    load_cells(image, &fine);
    tg_push(&coarse, &fine, fine.area);
    float *pixel = row_of(image, y);
    for (int x = 0; x < width; x++, pixel += image->step)
      for (int c = 0; c < image->count && isnan(pixel[c]); c++)
        pixel[c] = (float)fine.cells[x].sums[c];
  }
  return true;
}

/* A transparent pixel has an opacity but no color, so the two are filled separately. */
bool tg_fill_gaps(float *samples, int width, int height, int channels, void *scratch,
                  TgContext *context)
{
  int colors = channels % 2 ? channels : channels - 1;
  Channels opacity = {samples + colors, width, height, channels, 1};
  bool lacks_opacity = false;
  for (int y = 0; y < height && colors < channels && !lacks_opacity; y++)
    lacks_opacity = has_nan(&opacity, y);
  return fill(&(Channels){samples, width, height, channels, colors}, scratch, context) &&
         (!lacks_opacity || fill(&opacity, scratch, context));
}

size_t tg_fill_scratch(int width, int height)
{
  return ((size_t)2 * width + tg_pyramid_cells(tg_level_side(width, 1), tg_level_side(height, 1))) *
         sizeof(TgCell);
}
