/* Measures a blur's kernel, by running it on impulses and other test signals. */
#include "engines/kernel.h"
#include "base/error.h"
#include "base/sizes.h"
#include "subject.h"

#include <complex.h>
#include <math.h>
#include <string.h>

/* The length N of the signals in Getreuer's table 3. */
#define MIN_LENGTH 1000
/* The longest tail, that of one Alvarez–Mazorra pass, has ended within a quarter of this. */
#define LENGTH_IN_SIGMAS 48
/* The room on each side of an impulse response in two dimensions. */
#define MARGIN_IN_SIGMAS 6
#define MIN_MARGIN 32

/* The impulses that probe a long line: half of them near its middle, and a quarter at each end. */
#define IMPULSES 64

/* Signals, one in each row, and what a blur makes of them. */
typedef struct {
  int width, height;
  double *input, *output;
} Signals;

static bool new_signals(const TgTrial *trial, int width, int height, Signals *signals)
{
  size_t count = tg_size_mul(width, height);
  double *samples = tg_context_calloc(trial->context, count, 2 * sizeof(double));
  *signals = (Signals){width, height, samples, samples ? samples + count : NULL};
  return samples != NULL;
}

static bool blur_signals(const TgTrial *trial, const Signals *signals)
{
  ptrdiff_t stride = signals->width * (ptrdiff_t)sizeof(double);
  TgImage source = {
      {signals->width, signals->height, 1, TG_DOUBLE}, TG_ALPHA_NONE, {signals->input, stride}};
  return tg_trial_blur(trial, &source, &(TgView){signals->output, stride});
}

/* Clears `whole`, since the test signals are not a window of the caller's image. */
static bool begin(const TgSubject *subject, bool along_x, TgContext *context, TgTrial *trial,
                  TgError *error)
{
  if (!tg_trial_begin(subject, context, trial, error))
    return false;
  trial->params.whole = (TgRect){0};
  if (along_x)
    trial->params.sigma_y = 0;
  return true;
}

static int line_length(const TgTrial *trial)
{
  return tg_max(MIN_LENGTH, (int)ceil(LENGTH_IN_SIGMAS * trial->params.sigma_x));
}

/* The response to an impulse at (width / 2, height / 2). */
static bool respond(const TgTrial *trial, int width, int height, Signals *signals)
{
  if (!new_signals(trial, width, height, signals))
    return false;
  signals->input[(size_t)(height / 2) * width + width / 2] = 1;
  return blur_signals(trial, signals);
}

/* Leaves in `output` the subject's result less the reference's. */
static bool find_errors(const TgTrial *trial, const Signals *signals)
{
  size_t count = (size_t)signals->width * signals->height;
  TgTrial reference = *trial;
  reference.subject.blur = tg_blur_exactly;
  Signals exact = *signals;
  exact.output = tg_context_calloc(trial->context, count, sizeof(double));
  if (!exact.output || !blur_signals(trial, signals) || !blur_signals(&reference, &exact))
    return false;
  for (size_t i = 0; i < count; i++)
    signals->output[i] -= exact.output[i];
  return true;
}

/* The norm is the largest ℓ1 norm of a row of the error's matrix. Impulses give its columns. */
static bool sum_all_rows(const TgTrial *trial, Signals *sums)
{
  Signals columns;
  if (!new_signals(trial, MIN_LENGTH, MIN_LENGTH, &columns) ||
      !new_signals(trial, MIN_LENGTH, 1, sums))
    return false;
  for (int i = 0; i < MIN_LENGTH; i++)
    columns.input[i * MIN_LENGTH + i] = 1;
  if (!find_errors(trial, &columns))
    return false;
  for (int i = 0; i < MIN_LENGTH; i++)
    for (int n = 0; n < MIN_LENGTH; n++)
      sums->output[n] += fabs(columns.output[i * MIN_LENGTH + n]);
  return true;
}

/* At the largest σ the whole matrix would take 40 GB, so only some rows are summed. The error on
 * the signal of a row's signs is that row's norm. But impulses give columns, so row p is guessed in
 * two ways: as column p, which is right for a symmetric matrix, and as the middle column reversed
 * and moved to p, which is right for a convolution. */
static bool find_worst_errors(const TgTrial *trial, Signals *worst)
{
  int length = line_length(trial), middle = length / 2, last = length - 1;
  /* At this step the impulses cover two periods of a multirate blur's grid. */
  int step = 1 + (int)(0.09 * trial->params.sigma_x);
  int places[IMPULSES];
  for (int i = 0; i < IMPULSES; i++) {
    int distance = i / 4 * step;
    places[i] = (const int[]){distance, middle - distance, middle + step + distance,
                              last - distance}[i % 4];
  }
  Signals columns;
  if (!new_signals(trial, length, IMPULSES, &columns) ||
      !new_signals(trial, length, 2 * IMPULSES, worst))
    return false;
  for (int i = 0; i < IMPULSES; i++)
    columns.input[i * length + places[i]] = 1;
  if (!find_errors(trial, &columns))
    return false;

  const double *middle_column = columns.output + length; /* places[1] is the middle */
  for (int i = 0; i < IMPULSES; i++) {
    for (int n = 0; n < length; n++) {
      int reversed = tg_fold(middle + places[i] - n, length, TG_BOUNDARY_CLAMP);
      worst->input[2 * i * length + n] = copysign(1, columns.output[i * length + n]);
      worst->input[(2 * i + 1) * length + n] = copysign(1, middle_column[reversed]);
    }
  }
  return find_errors(trial, worst);
}

bool tg_measure_operator_error(const TgSubject *subject, double *norm, TgError *error)
{
  TgTrial trial;
  TgContext context;
  if (!begin(subject, true, &context, &trial, error))
    return false;
  Signals worst;
  bool done =
      (line_length(&trial) == MIN_LENGTH ? sum_all_rows : find_worst_errors)(&trial, &worst);
  if (done) {
    *norm = 0;
    for (int i = 0; i < worst.width * worst.height; i++)
      *norm = fmax(*norm, isnan(worst.output[i]) ? INFINITY : fabs(worst.output[i]));
  }
  return tg_context_end(&context, done, error);
}

/* The transform methods' kernels alternate with a size of 1/n², so that Σ n² h[n] swings for ever.
 * Fading out the far half of the line sums it to the curvature of the gain at frequency 0. */
static double deviation_of(const Signals *line)
{
  double moments[3] = {0};
  for (int i = 0, middle = line->width / 2; i < line->width; i++) {
    double n = i - middle, fade = cos(TG_PI * fmax(0, fabs(n) / middle - 0.5));
    double weight = line->output[i] * fade * fade;
    moments[0] += weight;
    moments[1] += weight * n;
    moments[2] += weight * n * n;
  }
  double mean = moments[1] / moments[0], variance = moments[2] / moments[0] - mean * mean;
  return variance < 0 ? 0 : sqrt(variance);
}

bool tg_measure_sigma(const TgSubject *subject, double *sigma, TgError *error)
{
  TgTrial trial;
  TgContext context;
  if (!begin(subject, true, &context, &trial, error))
    return false;
  Signals line;
  bool done = respond(&trial, line_length(&trial), 1, &line);
  if (done)
    *sigma = deviation_of(&line);
  return tg_context_end(&context, done, error);
}

/* Horner's rule on the unit circle. */
static double gain_at(const Signals *line, double frequency)
{
  double complex turn = cexp(2 * TG_PI * frequency * I), sum = 0;
  for (int n = 0; n < line->width; n++)
    sum = sum * turn + line->output[n];
  return cabs(sum);
}

bool tg_measure_frequencies(const TgSubject *subject, double highest, int count, double *gains,
                            TgError *error)
{
  if (!(highest >= 0 && highest <= 0.5) || count < 2)
    return tg_fail(error, TG_ERROR_ARGUMENT,
                   "highest must be from 0 to 0.5 and count at least 2, not %g and %d", highest,
                   count);
  TgTrial trial;
  TgContext context;
  if (!begin(subject, true, &context, &trial, error))
    return false;
  Signals line;
  bool done = respond(&trial, line_length(&trial), 1, &line);
  for (int i = 0; done && i < count; i++)
    gains[i] = gain_at(&line, highest * i / (count - 1));
  return tg_context_end(&context, done, error);
}

static int side_around(int radius, double sigma)
{
  return 2 * (radius + tg_max(MIN_MARGIN, (int)ceil(MARGIN_IN_SIGMAS * sigma))) + 1;
}

bool tg_measure_impulse(const TgSubject *subject, int radius_x, int radius_y, double *response,
                        TgError *error)
{
  if (tg_min(radius_x, radius_y) < 0 || tg_max(radius_x, radius_y) > TG_MAX_SIDE / 4)
    return tg_fail(error, TG_ERROR_ARGUMENT, "the radii must be from 0 to %d, not %d and %d",
                   TG_MAX_SIDE / 4, radius_x, radius_y);
  TgTrial trial;
  TgContext context;
  if (!begin(subject, radius_y == 0, &context, &trial, error))
    return false;
  int width = side_around(radius_x, trial.params.sigma_x);
  int height = radius_y == 0 ? 1 : side_around(radius_y, trial.params.sigma_y);
  if (radius_y == 0)
    width = tg_max(width, line_length(&trial));

  Signals signals;
  bool done = respond(&trial, width, height, &signals);
  size_t row = 2 * (size_t)radius_x + 1;
  for (int y = -radius_y; done && y <= radius_y; y++)
    memcpy(response + (y + radius_y) * row,
           signals.output + (size_t)(height / 2 + y) * width + width / 2 - radius_x,
           row * sizeof(double));
  return tg_context_end(&context, done, error);
}
