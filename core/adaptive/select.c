/* Felsberg and Sommer 2001, section 4. Each pixel takes its level's low-pass, or for the sparse
 * representation its band's monogenic signal, of which the amplitude is shown. */
#include "select.h"

#include "base/samples.h"
#include "gaps.h"
#include "index.h"
#include "poisson/design.h"

#include <math.h>
#include <string.h>

/* A band of one octave passes a quarter of the wave that suits it best. */
#define SPARSE_GAIN 4

typedef struct {
  const TgStack *stack;
  int level;
} Pick;

/* For the pixels whose index is this level, adds to the stack's spare samples what the picture
 * loses by the low-pass. For the sparse output it adds the energy of one monogenic part. */
static void pick(const void *data, size_t first, const float *response, int count)
{
  const Pick *self = data;
  const TgStack *stack = self->stack;
  bool is_sparse = stack->adaptive->params.output == TG_ADAPTIVE_SPARSE;
  const float *samples = stack->samples + first * stack->channels;
  float *sums = stack->spare + first * stack->channels;
  for (int x = 0; x < count; x++)
    if (stack->index[first + x] == self->level)
      for (int i = x * stack->channels; i < (x + 1) * stack->channels; i++)
        sums[i] += is_sparse ? response[i] * response[i] : samples[i] - response[i];
}

static int traversals_per_band(TgAdaptiveOutput output)
{
  return output == TG_ADAPTIVE_SPARSE ? TG_MONOGENIC_PARTS : output == TG_ADAPTIVE_IMAGE;
}

static bool pick_all(TgStack *stack)
{
  const TgAdaptiveLevels *levels = &stack->adaptive->levels;
  TgAdaptiveOutput output = stack->adaptive->params.output;
  bool is_sparse = output == TG_ADAPTIVE_SPARSE;
  memset(stack->spare, 0, (size_t)stack->width * stack->height * stack->channels * sizeof(float));
  for (int band = 0; band < levels->bands; band++) {
    double fine = levels->scales[band], coarse = levels->scales[band + 1];
    for (int part = 0; part < traversals_per_band(output); part++) {
      TgDesign design =
          is_sparse ? tg_poisson_band(fine, coarse, (TgRiesz)part) : tg_poisson_lowpass(coarse);
      if (!tg_stack_respond(stack, &design, pick, &(Pick){stack, band + !is_sparse}))
        return false;
    }
  }
  return true;
}

static bool write_tile(const void *data, const TgRect *area, char *workspace)
{
  const TgStack *stack = data;
  const TgPicture *picture = &stack->adaptive->picture;
  TgAdaptiveOutput output = stack->adaptive->params.output;
  TgView tile = tg_stack_read(stack, area, workspace);
  if (!tile.pixels)
    return false;

  for (int y = 0; y < area->height; y++) {
    size_t first = (size_t)(area->y + y) * stack->width + area->x;
    float *values = stack->spare + first * stack->channels;
    for (int i = 0; i < area->width * stack->channels && output != TG_ADAPTIVE_IMAGE; i++) {
      int level = stack->index[first + i / stack->channels];
      values[i] = output == TG_ADAPTIVE_SPARSE
                      ? SPARSE_GAIN * sqrtf(values[i])
                      : (float)level / (float)stack->adaptive->levels.bands;
    }
    tg_change_row(picture, tg_view_at(tile, 0, y, 0).pixels, area->width,
                  stack->samples + first * stack->channels, values, output != TG_ADAPTIVE_IMAGE);
  }
  return picture->stream.write(picture->stream.user, area, tile.pixels, tile.stride);
}

/* One traversal loads the stack, and tg_find_index() takes the others. */
static int traversals_to_index(const TgAdaptive *adaptive)
{
  return 1 + TG_MONOGENIC_PARTS * adaptive->levels.bands + 1;
}

bool tg_select(const TgAdaptive *adaptive, const TgNoise *noise, TgPhase phase)
{
  int traversals = traversals_to_index(adaptive) +
                   traversals_per_band(adaptive->params.output) * adaptive->levels.bands + 1;
  TgStack stack;
  return tg_stack_init(&stack, adaptive, traversals, phase) && tg_find_index(&stack, noise) &&
         pick_all(&stack) && tg_stack_visit(&stack, write_tile, &stack);
}

bool tg_measure_kept(const TgAdaptive *adaptive, const TgNoise *noise, double *kept, TgPhase phase)
{
  TgStack stack;
  bool done = tg_stack_init(&stack, adaptive, traversals_to_index(adaptive), phase) &&
              tg_find_index(&stack, noise);
  if (done)
    *kept = tg_kept_share(&stack);
  return done;
}
