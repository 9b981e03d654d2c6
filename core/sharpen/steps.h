/* The steps by which one window is restored. restore.c says how they go together.
 *
 * Their images hold *values*: the picture's own numbers, or the square roots of its light. */
#pragma once

#include "adaptive/shrink.h"
#include "images.h"

/* The loops over a row of `count` samples (steps_tmpl.c). With `is_light`, values are roots. */
typedef struct {
  /* From pixels that may have opacity, to the values of their colors and of their mean. */
  void (*take_values)(const float *pixels, int channels, bool is_light, int count, float *colors,
                      float *grays);
  void (*square)(const float *values, int count, float *squares);
  void (*take_roots)(float *row, int count);

  /* Replaces the blur of a guess by what it lacks: as a ratio for light, or else a difference. */
  void (*compare)(const float *given, bool is_light, int count, float *blurred);
  /* Replaces the blur of that by the corrected guess. */
  void (*correct)(const float *guess, bool is_light, int count, float *blurred);
  /* The flow from each pixel to the next one along, and to the one `below`: a step down the total
   * variation, of at most `most`. The row has room for one more pixel. */
  void (*find_flows)(float *row, const float *below, float most, int count, float *across,
                     float *down);
  /* Lets `row` flow, and makes it the `estimate`. The new `guess` goes on by `momentum` times the
   * change. `across` has a 0 before its first. */
  void (*advance)(const float *row, const float *across, const float *down, const float *from_above,
                  float momentum, float least, int count, float *estimate, float *guess);

  /* Gives the colors the `restored` gray in place of the `given` one. */
  void (*recolor)(const float *colors, const float *given, const float *restored, bool is_light,
                  int count, float *result);
  void (*multiply)(const float *factors, int count, float *row);
  void (*find_misfit)(const float *given, const float *blurred, int count, float *misfit);
  /* Replaces misfits by weights, which are a half at `tolerated`. */
  void (*weigh_misfit)(float tolerated, int count, float *row);
  /* Lowers `trust` where blurring the values and blurring their light give different results. */
  void (*lower_trust)(const float *plain, const float *of_light, int count, float *trust);
  /* Holds `row` between `low` and `high`, widened by the depth of a valley or height of a ridge. */
  void (*limit)(const float *blurred, const float *low, const float *high, const float *closed,
                const float *opened, int count, float *row);
  /* Replaces restored values by `amount` × (given − restored), as light if the picture is light. */
  void (*find_change)(const float *given, bool is_light, float amount, int count, float *row);
} TgStepRoutines;

/* A linear step, and the shrinking of the noise that it amplifies. */
typedef struct {
  TgShrinking shrinking;
  /* Over the frequencies from 0 up on both axes, by rows of `side`: the factors for the spectra of
   * the residual and of the estimate. The first is for brightness, and the second for color. */
  float *of_residual[2], *of_estimate[2];
} TgDeconvolution;

typedef struct {
  TgWindows windows;
  TgShrinkRoom room;
  const TgImageRoutines *filters;
  const TgStepRoutines *loops;
  const TgNoise *noise;
  bool is_light;
  float amount, excess; /* the user's amount up to 1, and beyond */

  TgBlurTaps taps;
  int rounds; /* of the pilot */
  float flow; /* the most that its smoothing moves in one */
  TgDeconvolution of_gray, of_colors;
  int halo_radius, misfit_radius;
  float tolerated_misfit;
  float *taper; /* from 0 at a window's edges to 1 well before its tile */

  /* Offsets in a job's workspace. */
  size_t gray_images, color_images, lines;
} TgRestoration;

/* Makes room in the workspace for the steps. */
void tg_steps_reserve(TgRestoration *restoration);

/* Leaves in the window's planes the opponent colors of what its tile loses. */
void tg_restore_window(const TgRestoration *restoration, const TgWindow *window);
