#include "steps.h"

#include "base/samples.h"
#include "noise.h"

#include <float.h>
#include <string.h>

/* A job's images in gray, and again in its colors. */
typedef struct {
  TgFloatImage given, estimate;
  TgFloatImage blurred; /* the estimate as the blur would leave it */
  TgFloatImage spare, other_spare;
} Images;

#define IMAGES 5
#define LINES 7

typedef struct {
  const TgRestoration *restoration;
  const TgStepRoutines *loops;
  const TgWindow *window;
  int side;
  Images gray, colors;
  float *line;            /* for the filters */
  float *rows[LINES - 1]; /* each with room before and after it */
} Job;

void tg_steps_reserve(TgRestoration *restoration)
{
  TgWindows *windows = &restoration->windows;
  int side = windows->side, colors = windows->adaptive->colors;
  restoration->room = tg_shrink_reserve(windows);
  restoration->gray_images =
      tg_windows_reserve(windows, IMAGES * tg_image_size(side, 1), sizeof(float));
  restoration->color_images =
      tg_windows_reserve(windows, IMAGES * tg_image_size(side, colors), sizeof(float));
  restoration->lines =
      tg_windows_reserve(windows, LINES * tg_line_size(side, colors), sizeof(float));
}

static Images images_at(char *memory, int side, int channels)
{
  TgFloatImage all[IMAGES];
  for (int i = 0; i < IMAGES; i++)
    all[i] = (TgFloatImage){(float *)memory + i * tg_image_size(side, channels), side, channels};
  return (Images){all[0], all[1], all[2], all[3], all[4]};
}

static Job job_for(const TgRestoration *restoration, const TgWindow *window)
{
  int side = restoration->windows.side, colors = restoration->windows.adaptive->colors;
  Job job = {restoration,
             restoration->loops,
             window,
             side,
             images_at(window->workspace + restoration->gray_images, side, 1),
             images_at(window->workspace + restoration->color_images, side, colors),
             .line = (float *)(window->workspace + restoration->lines)};
  for (int i = 0; i < LINES - 1; i++)
    job.rows[i] = job.line + (i + 1) * tg_line_size(side, colors) + TG_MIN_GRID;
  return job;
}

static bool go_on(const Job *job)
{
  return tg_windows_go_on(&job->restoration->windows);
}

static void copy_row(TgFloatImage from, int y, float *to)
{
  memcpy(to, tg_image_row(from, y), tg_image_row_size(from) * sizeof(float));
}

static void blur_row(const Job *job, TgFloatImage image, int y, float *row)
{
  job->restoration->filters->blur(image, &job->restoration->taps, y, job->line, row);
}

/* The pilot: gradient descent with Nesterov's momentum, on the squared error of the blurred gray
 * values plus their total variation. For light that is an update much like Richardson and Lucy's.
 */

/* `mixed` is what the blur mixes: the guess, or its light. */
static void pilot_round(const Job *job, TgFloatImage guess, TgFloatImage mixed, float momentum)
{
  const TgStepRoutines *loops = job->loops;
  const Images *gray = &job->gray;
  bool is_light = job->restoration->is_light;
  int side = job->side, radius = job->restoration->taps.radius;
  float *across = job->rows[4];
  across[-1] = 0;
  memset(job->rows[3], 0, side * sizeof(float));
  /* Each stage follows the one before by as many rows as it needs, while those are in the cache. */
  for (int ahead = 0, next = -radius, y = next - 1; y < side; ahead++, next++, y++) {
    if (ahead < side) {
      blur_row(job, mixed, ahead, tg_image_row(gray->blurred, ahead));
      loops->compare(tg_image_row(gray->given, ahead), is_light, side,
                     tg_image_row(gray->blurred, ahead));
    }
    if (next >= 0 && next < side) {
      blur_row(job, gray->blurred, next, job->rows[next % 2]);
      loops->correct(tg_image_row(guess, next), is_light, side, job->rows[next % 2]);
    }
    if (y < 0)
      continue;
    float *row = job->rows[y % 2], *down = job->rows[2 + y % 2];
    loops->find_flows(row, job->rows[tg_min(next, side - 1) % 2], job->restoration->flow, side,
                      across, down);
    loops->advance(row, across, down, job->rows[3 - y % 2], momentum,
                   is_light ? sqrtf(TG_BLACK) : -FLT_MAX, side, tg_image_row(gray->estimate, y),
                   tg_image_row(guess, y));
    if (is_light)
      loops->square(tg_image_row(guess, y), side, tg_image_row(mixed, y));
  }
}

static void run_pilot(const Job *job)
{
  const Images *gray = &job->gray;
  bool is_light = job->restoration->is_light;
  TgFloatImage guess = gray->spare, mixed = is_light ? gray->other_spare : guess;
  for (int y = 0; y < job->side; y++) {
    copy_row(gray->given, y, tg_image_row(gray->estimate, y));
    copy_row(gray->given, y, tg_image_row(guess, y));
    if (is_light)
      job->loops->square(tg_image_row(guess, y), job->side, tg_image_row(mixed, y));
  }
  for (int round = 0; round < job->restoration->rounds && go_on(job); round++)
    pilot_round(job, guess, mixed, (float)round / (float)(round + 3));
}

/* Deconvolution */

static void blur_estimate(const Job *job, const Images *images)
{
  bool is_light = job->restoration->is_light;
  int count = tg_image_row_size(images->estimate);
  for (int y = 0; y < job->side && is_light; y++)
    job->loops->square(tg_image_row(images->estimate, y), count, tg_image_row(images->spare, y));
  for (int y = 0; y < job->side; y++) {
    float *row = tg_image_row(images->blurred, y);
    blur_row(job, is_light ? images->spare : images->estimate, y, row);
    if (is_light)
      job->loops->take_roots(row, count);
  }
}

/* No blur by σ has edges as steep as those of a clipped highlight, or of a part that is sharp
 * already, and undoing it there would ring. The pilot cannot explain such places, so the gray's
 * `spare` gets a weight that falls to 0 around them. */
static void find_fit(const Job *job)
{
  const TgRestoration *restoration = job->restoration;
  const Images *gray = &job->gray;
  for (int y = 0; y < job->side; y++)
    job->loops->find_misfit(tg_image_row(gray->given, y), tg_image_row(gray->blurred, y), job->side,
                            tg_image_row(gray->spare, y));
  for (int y = 0; y < job->side; y++)
    restoration->filters->greatest(gray->spare, restoration->misfit_radius, y, job->line,
                                   tg_image_row(gray->other_spare, y));
  for (int y = 0; y < job->side; y++) {
    blur_row(job, gray->other_spare, y, tg_image_row(gray->spare, y));
    job->loops->weigh_misfit(restoration->tolerated_misfit, job->side,
                             tg_image_row(gray->spare, y));
  }
}

/* The gray's `other_spare` gets a weight for the residual. The linear step takes the values
 * themselves to be blurred: beside a bright edge, where the blur of light is another, it would make
 * a halo. */
static void find_trust(const Job *job)
{
  const Images *gray = &job->gray;
  for (int y = 0; y < job->side; y++) {
    float *trust = tg_image_row(gray->other_spare, y);
    copy_row(gray->spare, y, trust);
    if (!job->restoration->is_light)
      continue;
    blur_row(job, gray->estimate, y, job->rows[0]);
    job->loops->lower_trust(job->rows[0], tg_image_row(gray->blurred, y), job->side, trust);
  }
}

static void split_row(const Job *job, const float *row, int channels, const TgComplexGrid *grids,
                      int y)
{
  float *planes[TG_MAX_COLORS] = {0};
  for (int c = 0; c < channels; c++) {
    planes[c] = tg_grid_row(grids[c], y);
    memset(planes[c] + job->side, 0, job->side * sizeof(float));
  }
  job->restoration->windows.opponents->split(row, channels, job->side, planes);
}

/* A transform joins the window's opposite edges. What is amplified or cut off sharply must not jump
 * there, so it fades to `level`. */
static void taper_row(const Job *job, TgComplexGrid grid, int y, float level)
{
  const float *taper = job->restoration->taper;
  float *row = tg_grid_row(grid, y), down = taper[y];
  for (int x = 0; x < job->side; x++)
    row[x] = level + down * taper[x] * (row[x] - level);
}

static void split_estimate(const Job *job, const Images *images, const TgComplexGrid *residuals)
{
  int channels = images->given.channels, count = tg_image_row_size(images->given);
  const TgComplexGrid *planes = job->window->planes;
  for (int y = 0; y < job->side; y++) {
    copy_row(images->blurred, y, job->rows[0]);
    job->loops->compare(tg_image_row(images->given, y), false, count, job->rows[0]);
    split_row(job, job->rows[0], channels, residuals, y);
    split_row(job, tg_image_row(images->estimate, y), channels, planes, y);
    job->loops->multiply(tg_image_row(job->gray.other_spare, y), job->side,
                         tg_grid_row(residuals[0], y));
    for (int c = 0; c < channels; c++)
      taper_row(job, residuals[c], y, 0);
  }
  for (int c = 1; c < channels; c++) {
    float level = tg_grid_row(planes[c], job->side / 2)[job->side / 2];
    for (int y = 0; y < job->side; y++)
      taper_row(job, planes[c], y, level);
  }
}

static void combine_spectra(TgComplexGrid estimate, const float *restrict of_estimate,
                            TgComplexGrid residual, const float *restrict of_residual)
{
  int side = estimate.side;
  for (int i = 0; i < 2 * side; i++) {
    int v = i / 2;
    ptrdiff_t at = (ptrdiff_t)tg_min(v, side - v) * side, part = (ptrdiff_t)(i % 2) * side;
    float *restrict row = tg_grid_row(estimate, v) + part;
    const float *restrict added = tg_grid_row(residual, v) + part;
    for (int u = 0; u < side; u++)
      row[u] = of_estimate[at + u] * row[u] + of_residual[at + u] * added[u];
  }
}

/* Replaces the spectrum `losses` by the inverse transform of losses − spectrum. */
static void transform_back(const Job *job, TgComplexGrid spectrum, TgComplexGrid losses)
{
  float scale = 1 / (float)(job->side * job->side);
  for (int v = 0; v < job->side; v++) {
    float *restrict row = tg_grid_row(losses, v);
    const float *restrict kept = tg_grid_row(spectrum, v);
    for (int u = 0; u < 2 * job->side; u++)
      row[u] -= scale * kept[u];
  }
  tg_transform(&job->restoration->windows.bank, losses, true, job->window->scratch);
}

static void deconvolve(const Job *job, const Images *images, const TgDeconvolution *deconvolution)
{
  const TgRestoration *restoration = job->restoration;
  const TgWindows *windows = &restoration->windows;
  const TgWindow *window = job->window;
  int channels = images->given.channels;
  TgComplexGrid grids[TG_MAX_COLORS] = {0};
  for (int c = 0; c < channels; c++)
    grids[c] =
        (TgComplexGrid){(float *)(window->workspace + restoration->room.losses[c]), job->side};

  split_estimate(job, images, grids);
  for (int c = 0; c < channels; c++) {
    tg_transform(&windows->bank, window->planes[c], false, window->scratch);
    tg_transform(&windows->bank, grids[c], false, window->scratch);
    combine_spectra(window->planes[c], deconvolution->of_estimate[c > 0], grids[c],
                    deconvolution->of_residual[c > 0]);
  }
  tg_find_losses(windows, &restoration->room, window, &deconvolution->shrinking, grids);
  for (int c = 0; c < channels; c++)
    transform_back(job, window->planes[c], grids[c]);

  for (int y = 0; y < job->side; y++) {
    float *rows[TG_MAX_COLORS] = {0}, *pixels = tg_image_row(images->estimate, y);
    for (int c = 0; c < channels; c++)
      rows[c] = tg_grid_row(grids[c], y);
    memset(pixels, 0, tg_image_row_size(images->estimate) * sizeof(float));
    windows->opponents->subtract(rows, channels, job->side, pixels);
  }
}

/* A blur cannot hide a dark line altogether: it leaves a valley. So where the blurred picture has
 * none, anything darker than all around it is a halo. The same goes for bright lines and ridges. */
static void remove_halos(const Job *job)
{
  const TgImageRoutines *filters = job->restoration->filters;
  const Images *colors = &job->colors;
  TgFloatImage low = colors->spare, high = colors->other_spare;
  int radius = job->restoration->halo_radius;
  int beyond = job->restoration->excess > 0 ? job->restoration->taps.radius : 0;
  int top = tg_max(job->window->y - beyond, 0);
  int end = tg_min(job->window->y + job->window->area.height + beyond, job->side);
  for (int y = tg_max(top - radius, 0); y < tg_min(end + radius, job->side); y++) {
    filters->least(colors->blurred, radius, y, job->line, tg_image_row(low, y));
    filters->greatest(colors->blurred, radius, y, job->line, tg_image_row(high, y));
  }
  for (int y = top; y < end; y++) {
    filters->least(high, radius, y, job->line, job->rows[0]);
    filters->greatest(low, radius, y, job->line, job->rows[1]);
    job->loops->limit(tg_image_row(colors->blurred, y), tg_image_row(low, y), tg_image_row(high, y),
                      job->rows[0], job->rows[1], tg_image_row_size(low),
                      tg_image_row(colors->estimate, y));
  }
}

/* The change includes the removed noise, so a multiple of it would add that noise back with the
 * opposite sign. An amount above 1 is therefore an unsharp mask of the restored picture. */
static void exaggerate(const Job *job)
{
  const Images *colors = &job->colors;
  blur_estimate(job, colors);
  for (int y = job->window->y; y < job->window->y + job->window->area.height; y++) {
    float *row = tg_image_row(colors->estimate, y);
    const float *blurred = tg_image_row(colors->blurred, y);
    for (int i = 0; i < tg_image_row_size(colors->estimate); i++)
      row[i] += job->restoration->excess * (row[i] - blurred[i]);
  }
}

static void take_given(const Job *job)
{
  const TgRestoration *restoration = job->restoration;
  const TgWindow *window = job->window;
  for (int y = 0; y < job->side; y++) {
    job->loops->take_values(tg_rows_from(window->samples, y).pixels,
                            restoration->windows.adaptive->picture.layout.channels,
                            restoration->is_light, job->side, tg_image_row(job->colors.given, y),
                            tg_image_row(job->gray.given, y));
    copy_row(job->gray.given, y, tg_grid_row(window->planes[0], y));
  }
  tg_weigh_tones(&restoration->windows, &restoration->room, window, 1, restoration->noise);
}

static void recolor(const Job *job)
{
  for (int y = 0; y < job->side; y++) {
    float *row = tg_image_row(job->colors.estimate, y);
    if (job->colors.given.channels == 1)
      copy_row(job->gray.estimate, y, row);
    else
      job->loops->recolor(tg_image_row(job->colors.given, y), tg_image_row(job->gray.given, y),
                          tg_image_row(job->gray.estimate, y), job->restoration->is_light,
                          job->side, row);
  }
}

void tg_restore_window(const TgRestoration *restoration, const TgWindow *window)
{
  Job job = job_for(restoration, window);
  take_given(&job);
  run_pilot(&job);
  if (!go_on(&job))
    return;

  blur_estimate(&job, &job.gray);
  find_fit(&job);
  find_trust(&job);
  deconvolve(&job, &job.gray, &restoration->of_gray);
  if (!go_on(&job))
    return;

  recolor(&job);
  blur_estimate(&job, &job.colors);
  deconvolve(&job, &job.colors, &restoration->of_colors);
  if (!go_on(&job))
    return;
  remove_halos(&job);
  if (restoration->excess > 0)
    exaggerate(&job);

  TgFloatImage result = job.colors.estimate;
  for (int y = window->y; y < window->y + window->area.height; y++) {
    job.loops->find_change(tg_image_row(job.colors.given, y), restoration->is_light,
                           restoration->amount, tg_image_row_size(result), tg_image_row(result, y));
    split_row(&job, tg_image_row(result, y), result.channels, window->planes, y);
    for (int c = 0; c < result.channels; c++)
      job.loops->multiply(tg_image_row(job.gray.spare, y), job.side,
                          tg_grid_row(window->planes[c], y));
  }
}
