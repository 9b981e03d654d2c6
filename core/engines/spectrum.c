#include "spectrum.h"
#include "base/samples.h"
#include "base/sizes.h"
#include "taps.h"

#include <math.h>

/* FFTW is about PRIME_COST times slower at a size with a large prime factor, so padding to a fast
 * size pays up to that many times the size. Embedding the kernel takes EMBEDDING_COST times the
 * size, however far it reaches. */
#define PRIME_COST 4
#define EMBEDDING_COST 2

static double frequency(const TgBasis *basis, int index)
{
  int half_cycles = basis->periodic ? index + index % 2 : index;
  return TG_PI * half_cycles / basis->size;
}

/* The DCT has the `mirror` boundary built in, and the DFT `wrap`, so those need padding only to
 * reach a fast size. For the other boundaries the line is always padded. */
static TgBasis choose_basis(const TgFactor *factor, const TgLineSpec *spec, bool may_embed)
{
  bool is_spectrum = factor->engine == TG_ENGINE_SPECTRUM;
  bool periodic = spec->boundary == TG_BOUNDARY_WRAP || (is_spectrum && factor->spectrum.periodic);
  int length = spec->length, reach = factor->reach;

  if (spec->boundary == TG_BOUNDARY_CLAMP || spec->boundary == TG_BOUNDARY_ZERO) {
    int padding = is_spectrum ? factor->spectrum.padding : reach;
    /* The DCT mirrors the padding, so half of it is enough. Both ends get the same amount, so that
     * a flipped line gives the flipped result. */
    int size = tg_fft_fast_size(length + 2 * (periodic ? padding : padding / 2 + 1), 2);
    return (TgBasis){periodic, size, .before = (size - length) / 2};
  }

  /* Getreuer's algorithm 5 appends the mirror image. */
  int size = periodic && spec->boundary == TG_BOUNDARY_MIRROR ? 2 * length : length;
  int before = periodic ? reach : 0, padded = before + length + reach;
  if (tg_fft_is_fast(size) || (!may_embed && padded > PRIME_COST * size))
    return (TgBasis){periodic, .size = size};
  if (may_embed && padded > EMBEDDING_COST * length)
    return (TgBasis){spec->boundary == TG_BOUNDARY_WRAP, tg_fft_fast_size(2 * length, 1),
                     .embeds = true};
  return (TgBasis){periodic, tg_fft_fast_size(padded, 1), .before = before};
}

static bool plan_basis(TgBasis *basis, const TgLineSpec *spec)
{
  basis->fft = tg_fft_plan(spec->arena, spec->type, basis->size, spec->lanes);
  basis->twiddles =
      tg_arena_alloc(spec->arena, 2 * (size_t)basis->size, tg_sample_size(spec->type));
  if (!basis->fft || !basis->twiddles)
    return false;
  for (int k = 0; k < basis->size && !basis->periodic; k++) {
    double angle = TG_PI * k / (2 * basis->size);
    tg_set_sample(basis->twiddles, spec->type, 2 * (size_t)k, cos(angle));
    tg_set_sample(basis->twiddles, spec->type, 2 * (size_t)k + 1, sin(angle));
  }
  return true;
}

static void describe_stage(const TgSpectrumState *state, int length, TgStage *stage)
{
  const TgBasis *basis = &state->basis;
  bool from_line = state->step != TG_SPECTRUM_SYNTHESIZE;
  *stage = (TgStage){
      .engine = TG_ENGINE_SPECTRUM,
      .repeats = 1,
      .in_length = from_line ? length : basis->kept,
      .out_length = state->step == TG_SPECTRUM_ANALYZE ? basis->kept : length,
      .margin = from_line && !basis->embeds
                    ? tg_max(basis->before, basis->size - basis->before - length)
                    : 0,
      .span = basis->size,
      .scratch = basis->size,
      .state = state,
  };
}

/* An element of a table over one period of an even sequence. Its value is real, but FFTW wants
 * complex numbers. */
typedef double complex Periodic;

static Periodic *dft_of(Periodic *table, int period, TgArena *arena)
{
  Periodic *result = tg_arena_alloc(arena, period, sizeof *result);
  const TgFft *fft = tg_fft_plan(arena, TG_DOUBLE, period, 2);
  if (!table || !result || !fft)
    return NULL;
  tg_fft_forward(fft, table, result);
  return result;
}

/* The factor's gain at the frequencies 2πk / period. */
static Periodic *gains_of(const TgFactor *factor, int period, TgArena *arena)
{
  Periodic *table = tg_arena_alloc(arena, period, sizeof *table);
  if (factor->engine == TG_ENGINE_SPECTRUM) {
    for (int k = 0; k < period && table; k++)
      table[k] =
          factor->spectrum.gain(&factor->spectrum, 2 * TG_PI * tg_min(k, period - k) / period);
    return table;
  }
  const double *weights = tg_taps_weights(&factor->taps, arena);
  if (!weights || !table)
    return NULL;
  for (int n = -factor->taps.radius; n <= factor->taps.radius; n++)
    table[tg_fold(n, period, TG_BOUNDARY_WRAP)] += weights[n < 0 ? -n : n];
  return dft_of(table, period, arena);
}

/* For a line of an awkward length and a kernel that reaches far. The extended line is periodic, so
 * the kernel can be summed onto one period of it. Convolving that with the line alone (and, under
 * the DCT, its mirror image) is exact in a transform of any size from twice the line's. Returns the
 * gains of the summed kernel. */
static Periodic *embedded(const TgFactor *factor, const TgLineSpec *spec, int period)
{
  int own_period = spec->boundary == TG_BOUNDARY_WRAP ? spec->length : 2 * spec->length;
  Periodic *wound = dft_of(gains_of(factor, own_period, spec->arena), own_period, spec->arena);
  Periodic *table = tg_arena_alloc(spec->arena, period, sizeof *table);
  if (!wound || !table)
    return NULL;
  for (int n = 0; n < own_period; n++)
    table[n] = table[(period - n) % period] = wound[n] / own_period;
  return dft_of(table, period, spec->arena);
}

bool tg_prepare_spectrum(const TgFactor *factor, const TgLineSpec *spec, TgStage *stage)
{
  TgSpectrumState *state = tg_arena_alloc(spec->arena, 1, sizeof *state);
  if (!state)
    return false;
  TgBasis *basis = &state->basis;
  *basis = choose_basis(factor, spec, true);
  state->gains = tg_arena_alloc(spec->arena, basis->size, tg_sample_size(spec->type));
  if (!state->gains || !plan_basis(basis, spec))
    return false;

  int period = basis->periodic ? basis->size : 2 * basis->size;
  const Periodic *gains =
      basis->embeds ? embedded(factor, spec, period) : gains_of(factor, period, spec->arena);
  if (!gains)
    return false;
  for (int k = 0; k < basis->size; k++) {
    double gain = creal(gains[basis->periodic ? (k + 1) / 2 : k]);
    tg_set_sample(state->gains, spec->type, k, gain);
    if (fabs(gain) > tg_negligible(spec->type) / 100)
      basis->kept = k + 1;
  }
  describe_stage(state, spec->length, stage);
  return true;
}

static double versine(double omega)
{
  return 2 * pow(sin(omega / 2), 2);
}

/* How a joint kernel depends on the frequency ω along one axis. Its gain is a function of
 * measure(ω), and never above exp(−decay · measure(ω)), whatever the other axis' frequency is. */
typedef struct {
  double (*measure)(double omega);
  double decay;
  bool odd;
} JointAxis;

static JointAxis heat_axis(const TgJoint *joint, bool is_x)
{
  return (JointAxis){versine, is_x ? joint->heat.time_x : joint->heat.time_y, false};
}

static JointAxis poisson_axis(const TgJoint *joint, bool is_x)
{
  return (JointAxis){fabs, joint->poisson.fine,
                     joint->poisson.riesz == (is_x ? TG_RIESZ_X : TG_RIESZ_Y)};
}

static JointAxis (*const joint_axes[TG_JOINT_COUNT])(const TgJoint *joint, bool is_x) = {
    [TG_JOINT_HEAT] = heat_axis,
    [TG_JOINT_POISSON] = poisson_axis,
};

/* Makes the axis' basis, and a table of measure(ω) with each kept frequency `repeat` times. */
static void *tabulate_axis(const TgKernel *kernel, JointAxis axis, const TgLineSpec *spec,
                           int repeat, TgBasis *basis)
{
  TgFactor identity = {.engine = TG_ENGINE_TAPS};
  *basis = choose_basis(kernel->count ? kernel->factors : &identity, spec, false);
  void *table = tg_arena_alloc(spec->arena, (size_t)basis->size * repeat + spec->lanes,
                               tg_sample_size(spec->type));
  if (!table || !plan_basis(basis, spec))
    return NULL;

  for (; basis->kept < basis->size; basis->kept++) {
    double value = axis.measure(frequency(basis, basis->kept));
    if (exp(-axis.decay * value) < tg_negligible(spec->type) / 100)
      break;
    for (int i = 0; i < repeat; i++)
      tg_set_sample(table, spec->type, (size_t)basis->kept * repeat + i, value);
  }
  return table;
}

bool tg_prepare_joint(const TgDesign *design, const TgLineSpec *x, const TgLineSpec *y,
                      int channels, TgStage stages[3])
{
  TgSpectrumState *states = tg_arena_alloc(x->arena, 3, sizeof *states);
  if (!states)
    return false;
  TgSpectrumState *rows = &states[0], *columns = &states[1];
  const TgJoint *joint = &design->joint;
  JointAxis across = joint_axes[joint->kind](joint, true);
  JointAxis down = joint_axes[joint->kind](joint, false);

  rows->step = TG_SPECTRUM_ANALYZE;
  *columns = (TgSpectrumState){TG_SPECTRUM_JOINT, .odd = down.odd, .joint = *joint};
  columns->across = tabulate_axis(&design->x, across, x, channels, &rows->basis);
  columns->down = tabulate_axis(&design->y, down, y, 1, &columns->basis);
  states[2] = (TgSpectrumState){TG_SPECTRUM_SYNTHESIZE, rows->basis, .odd = across.odd};

  for (int i = 0; i < 3; i++)
    describe_stage(&states[i], i == 1 ? y->length : x->length, &stages[i]);
  return columns->across && columns->down;
}
