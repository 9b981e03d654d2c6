/* Gives every boundary to a blur that can only clamp, by extending the image before it runs. */
#include "base/error.h"
#include "base/sizes.h"
#include "subject.h"

#include <math.h>
#include <string.h>

/* Young and van Vliet's recursion, whose tail is long, has 1e-5 of its weight beyond this. */
#define MARGIN_IN_SIGMAS 10
/* A large image is blurred in pieces of whole rows or columns. These sizes bound the memory, and
 * the wait for a cancelled run. */
#define PIECE_PIXELS (1 << 20)
#define MAX_PIXELS_AT_ONCE (1 << 23)

static void copy_extended(const TgImage *from, TgBoundary boundary, int left, int top,
                          const TgImage *to)
{
  size_t pixel = tg_pixel_size(&from->layout);
  for (int y = 0; y < to->layout.height; y++) {
    int row = tg_fold(top + y, from->layout.height, boundary);
    for (int x = 0, count; x < to->layout.width; x += count) {
      int column = tg_fold(left + x, from->layout.width, boundary);
      count = column >= 0 && column == left + x
                  ? tg_min(from->layout.width - column, to->layout.width - x)
                  : 1;
      if (row < 0 || column < 0)
        memset(tg_image_pixel(to, x, y), 0, count * pixel);
      else
        memcpy(tg_image_pixel(to, x, y), tg_image_pixel(from, column, row), count * pixel);
    }
  }
}

/* Whether the image is a window with a cut on all four sides, so that no boundary applies. */
static bool is_inner_window(const TgImage *image, const TgRect *whole)
{
  return whole->x < 0 && whole->y < 0 && whole->x + whole->width > image->layout.width &&
         whole->y + whole->height > image->layout.height;
}

static bool new_image(TgContext *context, TgImage *image)
{
  size_t stride = image->layout.width * tg_pixel_size(&image->layout);
  image->view =
      (TgView){tg_context_calloc(context, image->layout.height, stride), (ptrdiff_t)stride};
  return image->view.pixels != NULL;
}

/* `piece` spans each axis that is blurred, so `source` may be `target`. */
static bool blur_piece(const TgTrial *trial, TgBoundary boundary, const TgImage *source,
                       const TgImage *target, TgRect piece)
{
  int margin_x = (int)ceil(MARGIN_IN_SIGMAS * trial->params.sigma_x);
  int margin_y = (int)ceil(MARGIN_IN_SIGMAS * trial->params.sigma_y);
  TgImage extended = *source;
  extended.layout.width = piece.width + 2 * margin_x;
  extended.layout.height = piece.height + 2 * margin_y;
  TgImage blurred = extended;

  TgContext *context = trial->context;
  TgArena before = context->memory;
  if (!new_image(context, &extended) || !new_image(context, &blurred))
    return false;
  copy_extended(source, boundary, piece.x - margin_x, piece.y - margin_y, &extended);
  bool done = tg_trial_blur(trial, &extended, &blurred.view);
  for (int y = 0; done && y < piece.height; y++)
    memcpy(tg_image_pixel(target, piece.x, piece.y + y),
           tg_image_pixel(&blurred, margin_x, margin_y + y),
           piece.width * tg_pixel_size(&source->layout));
  tg_arena_rewind(&context->memory, before);
  return done;
}

/* Turns a result of TG_ALPHA_BLUR into that of TG_ALPHA_KEEP, in which a pixel that no color
 * reaches stays as it was. */
static void restore_opacity(const TgImage *source, const TgImage *result)
{
  TgSampleType type = source->layout.type;
  int last = source->layout.channels - 1;
  for (int y = 0; y < source->layout.height; y++) {
    for (int x = 0; x < source->layout.width; x++) {
      const void *from = tg_image_pixel(source, x, y);
      void *to = tg_image_pixel(result, x, y);
      bool is_present = true;
      for (int c = 0; c <= last; c++)
        is_present &= fabs(tg_get_sample(from, type, c)) <= TG_LARGEST_SAMPLE;
      bool has_color = tg_get_sample(to, type, last) > 0;
      for (int c = has_color ? last : 0; is_present && c <= last; c++)
        tg_set_sample(to, type, c, tg_get_sample(from, type, c));
    }
  }
}

static int lines_per_piece(int length, double sigma)
{
  return 1 + (int)(PIECE_PIXELS / (length + 2 * MARGIN_IN_SIGMAS * sigma));
}

/* Whether both axes can be blurred at once. At the largest σ, margins on all sides would take
 * gigabytes. */
static bool suits_one_run(int width, int height, const TgBlurParams *params)
{
  double pixels = (width + 2 * MARGIN_IN_SIGMAS * params->sigma_x) *
                  (height + 2 * MARGIN_IN_SIGMAS * params->sigma_y);
  return pixels <= fmin(2.0 * width * height, MAX_PIXELS_AT_ONCE);
}

static bool blur_extended(TgTrial across, const TgImage *source, const TgView *target)
{
  TgBoundary boundary = across.params.boundary;
  int width = source->layout.width, height = source->layout.height;
  if (boundary == TG_BOUNDARY_CLAMP || width == 0 || height == 0 ||
      is_inner_window(source, &across.params.whole))
    return tg_trial_blur(&across, source, target);

  across.params.boundary = TG_BOUNDARY_CLAMP;
  across.params.whole = (TgRect){0};
  TgImage result = {source->layout, source->alpha, *target};
  if (suits_one_run(width, height, &across.params))
    return blur_piece(&across, boundary, source, &result, (TgRect){0, 0, width, height});

  /* The second axis has to weight the color by the opacity that the first has blurred. */
  TgImage input = *source;
  if (source->alpha == TG_ALPHA_KEEP)
    input.alpha = result.alpha = TG_ALPHA_BLUR;

  TgTrial down = across;
  across.params.sigma_y = down.params.sigma_x = 0;
  int rows = lines_per_piece(width, across.params.sigma_x);
  int columns = lines_per_piece(height, down.params.sigma_y);
  bool done = true;
  for (int y = 0; done && y < height; y += rows)
    done = blur_piece(&across, boundary, &input, &result,
                      (TgRect){0, y, width, tg_min(rows, height - y)});
  for (int x = 0; done && down.params.sigma_y > 0 && x < width; x += columns)
    done = blur_piece(&down, boundary, &result, &result,
                      (TgRect){x, 0, tg_min(columns, width - x), height});
  if (done && source->alpha == TG_ALPHA_KEEP)
    restore_opacity(source, &result);
  return done;
}

bool tg_blur_by_extending(void *user, const TgBlurParams *params, const TgImage *source,
                          const TgView *target, const TgRunOptions *options, TgError *error)
{
  const TgClampingBlur *clamping = user;
  if (!clamping)
    return tg_fail(error, TG_ERROR_ARGUMENT, "the TgClampingBlur is NULL");
  TgSubject subject = {sizeof subject, clamping->blur, clamping->user, params, options};
  TgContext context;
  TgTrial trial;
  return tg_trial_begin(&subject, &context, &trial, error) &&
         tg_check_source_and_target(source, target, error) &&
         tg_context_end(&context, blur_extended(trial, source, target), error);
}
