/* Felsberg and Sommer 2001, eq. 10: a pixel takes the finest scale at which the energy of the
 * band-pass monogenic signal has a local maximum above the threshold, and the coarsest where all of
 * it is below. A 3×3 median follows.
 *
 * Beside a step edge the energy rises with the scale for ever, and has no maximum however strong it
 * is. There a pixel takes the finest scale at which the energy is above the threshold. The sparse
 * representation has the maxima alone. */
#include "index.h"

#include "base/samples.h"
#include "poisson/design.h"

#include <math.h>
#include <string.h>

/* This bit is set in a pixel's choice once a maximum is found, so that no later band changes it. */
#define FINAL 0x80

#define INTEGRATION_STEPS 4096

/* The mean monogenic energy that white noise of unit variance has in a band. The Riesz pair has as
 * much as the band itself. Beyond π, the square of frequencies cuts four arcs from each circle. */
static double noise_gain(double fine, double coarse)
{
  double step = TG_PI * sqrt(2) / INTEGRATION_STEPS, sum = 0;
  for (int i = 0; i < INTEGRATION_STEPS; i++) {
    double rho = (i + 0.5) * step, gain = exp(-rho * fine) - exp(-rho * coarse);
    sum += gain * gain * rho * (2 * TG_PI - 8 * acos(fmin(TG_PI / rho, 1))) * step;
  }
  return 2 * sum / (4 * TG_PI * TG_PI);
}

typedef struct {
  const TgStack *stack;
  int band;
  TgRiesz part;
  float threshold;
  float *energy; /* of this band's parts so far, summed over the colors */
  float *finer;  /* the energy of the band before, or 0 where it is under its threshold */
} Search;

static uint8_t next_choice(const Search *search, uint8_t choice, float finer, float energy)
{
  if (choice & FINAL)
    return choice;
  if (finer > 0 && finer >= energy)
    return (search->band - 1) | FINAL;
  bool is_sparse = search->stack->adaptive->params.output == TG_ADAPTIVE_SPARSE;
  return energy > search->threshold && !is_sparse ? tg_min(choice, search->band) : choice;
}

static void take_part(const void *data, size_t first, const float *response, int count)
{
  const Search *search = data;
  const TgStack *stack = search->stack;
  for (size_t at = first; at < first + count; at++, response += stack->channels) {
    float energy = search->part == TG_RIESZ_NONE ? 0 : search->energy[at];
    for (int c = 0; c < stack->adaptive->colors; c++)
      energy += response[c] * response[c];
    search->energy[at] = energy;
    if (search->part == TG_RIESZ_Y) {
      stack->choices[at] = next_choice(search, stack->choices[at], search->finer[at], energy);
      search->finer[at] = energy > search->threshold ? energy : 0;
    }
  }
}

typedef struct {
  int low, middle, high;
} Sorted;

static Sorted sorted(int a, int b, int c)
{
  int low = tg_min(a, tg_min(b, c)), high = tg_max(a, tg_max(b, c));
  return (Sorted){low, a + b + c - low - high, high};
}

/* Beyond an edge the index is that of the edge, unless the picture wraps. */
static int choice_at(const TgStack *stack, int x, int y)
{
  TgBoundary boundary =
      stack->adaptive->params.boundary == TG_BOUNDARY_WRAP ? TG_BOUNDARY_WRAP : TG_BOUNDARY_CLAMP;
  return stack->choices[(size_t)tg_fold(y, stack->height, boundary) * stack->width +
                        tg_fold(x, stack->width, boundary)] &
         ~FINAL;
}

static Sorted column_at(const TgStack *stack, int x, int y)
{
  return sorted(choice_at(stack, x, y - 1), choice_at(stack, x, y), choice_at(stack, x, y + 1));
}

/* Writes the index. With each of its three columns sorted, the median of a 3×3 block is the median
 * of three values: the highest low, the median of the middles, and the lowest high. */
static bool finish_tile(const void *data, const TgRect *area, char *workspace)
{
  (void)workspace;
  const TgStack *stack = data;
  for (int y = area->y; y < area->y + area->height; y++) {
    Sorted a = column_at(stack, area->x - 1, y), b = column_at(stack, area->x, y);
    for (int x = area->x; x < area->x + area->width; x++) {
      Sorted c = column_at(stack, x + 1, y);
      int median =
          sorted(sorted(a.low, b.low, c.low).high, sorted(a.middle, b.middle, c.middle).middle,
                 sorted(a.high, b.high, c.high).low)
              .middle;
      stack->index[(size_t)y * stack->width + x] =
          stack->adaptive->params.median ? median : choice_at(stack, x, y);
      a = b;
      b = c;
    }
  }
  return true;
}

bool tg_find_index(TgStack *stack, const TgNoise *noise)
{
  const TgAdaptive *adaptive = stack->adaptive;
  size_t pixels = (size_t)stack->width * stack->height;
  Search search = {stack, .energy = stack->spare, .finer = stack->spare + pixels};
  memset(search.finer, 0, pixels * sizeof(float));
  memset(stack->choices, adaptive->levels.bands, pixels);

  for (; search.band < adaptive->levels.bands; search.band++) {
    double fine = adaptive->levels.scales[search.band];
    double coarse = adaptive->levels.scales[search.band + 1];
    search.threshold = (float)(adaptive->params.threshold * noise_gain(fine, coarse) *
                               adaptive->colors * tg_noise_variance(noise, fine, adaptive->colors));
    for (int part = 0; part < TG_MONOGENIC_PARTS; part++) {
      search.part = (TgRiesz)part;
      TgDesign design = tg_poisson_band(fine, coarse, search.part);
      if (!tg_stack_respond(stack, &design, take_part, &search))
        return false;
    }
  }
  return tg_stack_visit(stack, finish_tile, stack);
}

double tg_kept_share(const TgStack *stack)
{
  bool has_alpha = stack->adaptive->picture.alpha != TG_ALPHA_NONE;
  size_t visible = 0, kept = 0;
  for (size_t at = 0; at < (size_t)stack->width * stack->height; at++) {
    bool is_visible = !has_alpha || stack->samples[(at + 1) * stack->channels - 1] > 0;
    visible += is_visible;
    kept += is_visible && stack->index[at] < stack->adaptive->levels.bands;
  }
  return visible > 0 ? (double)kept / (double)visible : 0;
}
