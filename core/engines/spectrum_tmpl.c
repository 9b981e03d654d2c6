/* Real transforms by way of FFTW's complex one, which is the one that it vectorizes. Two lanes
 * pass as one complex line; every step is linear over the complex numbers, so they never mix.
 *
 * The DCT-II of x is X[k] = wᵏ V[k] + w⁻ᵏ V[−k], where w = exp(−iπ/2N) and V is the DFT of x's
 * even samples followed by its odd samples reversed. */
#include "routines.h"
#include "spectrum.h"

#include <tgmath.h>

/* exp L is computed as exp(L / EXP_STEPS) to the power EXP_STEPS, so that a short series will
 * do. */
#define EXP_STEPS 1024
/* exp(−MAX_DECAY) is lost in the rounding of either sample type. */
#define MAX_DECAY 40

#define PARTNER(lane, unused) ((lane) ^ 1)
#define PARTNER_SIGN(lane, unused) ((lane) % 2 ? 1 : -1)

static inline Vec times_i(Vec z)
{
  return __builtin_shufflevector(z, z, EACH_LANE(PARTNER, 0)) * (Vec){EACH_LANE(PARTNER_SIGN, 0)};
}

/* Where sample i of the padded line goes in the DFT's input. */
static inline int position(const TgBasis *basis, int i)
{
  return basis->periodic ? i : i % 2 ? basis->size - 1 - i / 2 : i / 2;
}

/* Transforms the line in bundle->in into coefficients in bundle->out. */
static void analyze(TgBasis basis, const TgBundle *bundle, int length)
{
  Vec *line = bundle->in, *ordered = bundle->scratch, *out = bundle->out;
  for (int i = 0; i < basis.size; i++)
    ordered[position(&basis, i)] = basis.embeds && i >= length ? zero : line[i - basis.before];
  const Vec *v = line;
  tg_fft_forward(basis.fft, ordered, line);

  const Real *twiddles = basis.twiddles;
  out[0] = v[0] + v[0];
  for (ptrdiff_t j = 1; j < basis.kept; j++) {
    ptrdiff_t k = basis.periodic ? (j + 1) / 2 : j;
    Vec even = v[k] + v[basis.size - k], odd = times_i(v[basis.size - k] - v[k]);
    if (basis.periodic)
      out[j] = j % 2 ? even : odd;
    else
      out[j] = twiddles[2 * k] * even + twiddles[2 * k + 1] * odd;
  }
}

/* Turns cosines into sines, and sines into negative cosines. The DCT has no sines, but its
 * cosine N − k is sine k with every other sample negated, which is left to the caller. */
static void quarter_turn(const TgBasis *basis, Vec *coefficients)
{
  int size = basis->size;
  coefficients[0] = zero;
  for (ptrdiff_t k = 1; 2 * k < size; k++) {
    Vec *first = coefficients + (basis->periodic ? 2 * k - 1 : k);
    Vec *second = coefficients + (basis->periodic ? 2 * k : size - k);
    Vec cosine = *first;
    *first = *second;
    *second = basis->periodic ? -cosine : cosine;
  }
  /* The sine of the highest frequency is 0 at every sample. */
  if (basis->periodic && size % 2 == 0)
    coefficients[size - 1] = zero;
}

/* Transforms `coefficients`, which is bundle->in or bundle->out, into a line in bundle->out. */
static void synthesize(const TgSpectrumState *state, Vec *coefficients, const TgBundle *bundle,
                       int length)
{
  TgBasis basis = state->basis;
  Vec *v = bundle->scratch, *ordered = bundle->in, *out = bundle->out;
  const Real *twiddles = basis.twiddles;
  memset(coefficients + basis.kept, 0, (size_t)(basis.size - basis.kept) * sizeof(Vec));
  if (state->odd)
    quarter_turn(&basis, coefficients);

  v[0] = coefficients[0];
  for (ptrdiff_t k = 1; 2 * k <= basis.size; k++) {
    Vec even, odd;
    if (basis.periodic) {
      even = coefficients[2 * k - 1];
      odd = 2 * k < basis.size ? coefficients[2 * k] : zero;
    } else {
      Real cosine = twiddles[2 * k], sine = twiddles[2 * k + 1];
      even = cosine * coefficients[k] + sine * coefficients[basis.size - k];
      odd = sine * coefficients[k] - cosine * coefficients[basis.size - k];
    }
    v[k] = even + times_i(odd);
    v[basis.size - k] = even - times_i(odd);
  }
  tg_fft_backward(basis.fft, v, ordered);

  Real scale = (Real)(0.5 / basis.size);
  for (int i = 0; i < length; i++)
    out[i] = scale * ordered[position(&basis, i + basis.before)];
  if (state->odd && !basis.periodic)
    for (int i = 1 - basis.before % 2; i < length; i += 2)
      out[i] = -out[i];
}

/* (1 + x)^power − 1, by squaring. Leaving the 1 out keeps a small x's precision. */
static inline Vec power_less_1(Vec x, int power)
{
  Vec result = zero;
  for (; power > 0; power /= 2) {
    if (power % 2)
      result += x + result * x;
    x *= 2 + x;
  }
  return result;
}

static inline Vec exp_less_1(Vec small)
{
  Vec series = zero;
  UNROLLED
  for (int n = 7; n > 0; n--)
    series = small * (Real)(1.0 / n) * (1 + series);
  return series;
}

static void apply_heat(const TgSpectrumState *state, size_t column, Vec *coefficients)
{
  const TgHeat *heat = &state->joint.heat;
  int steps = heat->steps ? heat->steps : EXP_STEPS;
  const Real *b = state->down;
  Vec a = load((const Real *)state->across + column);
  Vec constant = (Real)(-heat->time_x / steps) * a;
  Vec slope = (Real)(heat->cross / steps) * a - (Real)(heat->time_y / steps);

  for (int k = 0; k < state->basis.kept; k++) {
    Vec step = constant + b[k] * slope;
    coefficients[k] *= 1 + power_less_1(heat->steps ? step : exp_less_1(step), steps);
  }
}

/* exp(−x) − 1 */
static inline Vec decay_less_1(Vec x)
{
  for (int lane = 0; lane < LANES; lane++)
    x[lane] = x[lane] < MAX_DECAY ? x[lane] : MAX_DECAY;
  x = exp_less_1(x * (Real)(-1.0 / EXP_STEPS));
  UNROLLED
  for (int power = 1; power < EXP_STEPS; power *= 2)
    x *= 2 + x;
  return x;
}

static void apply_poisson(const TgSpectrumState *state, size_t column, Vec *coefficients)
{
  TgPoisson poisson = state->joint.poisson;
  const Real *v = state->down;
  Vec u = load((const Real *)state->across + column);

  for (int k = 0; k < state->basis.kept; k++) {
    Vec rho = u * u + v[k] * v[k];
    for (int lane = 0; lane < LANES; lane++)
      rho[lane] = sqrt(rho[lane]);
    Vec gain = decay_less_1((Real)poisson.fine * rho);
    gain = poisson.is_band ? gain - decay_less_1((Real)poisson.coarse * rho) : gain + 1;
    if (poisson.riesz != TG_RIESZ_NONE)
      gain *= (poisson.riesz == TG_RIESZ_X ? u : zero + v[k]) / (rho + (Real)1e-30);
    coefficients[k] *= gain;
  }
}

typedef void JointRoutine(const TgSpectrumState *state, size_t column, Vec *coefficients);

static JointRoutine *const apply_joint[TG_JOINT_COUNT] = {
    [TG_JOINT_HEAT] = apply_heat,
    [TG_JOINT_POISSON] = apply_poisson,
};

void VARIANT(tg_run_spectrum)(const TgStage *stage, const TgBundle *bundle)
{
  const TgSpectrumState *state = stage->state;
  if (state->step == TG_SPECTRUM_SYNTHESIZE) {
    synthesize(state, bundle->in, bundle, stage->out_length);
    return;
  }

  analyze(state->basis, bundle, stage->in_length);
  if (state->step == TG_SPECTRUM_ANALYZE)
    return;

  Vec *coefficients = bundle->out;
  if (state->step == TG_SPECTRUM_JOINT)
    apply_joint[state->joint.kind](state, bundle->column, coefficients);
  else
    for (int k = 0; k < state->basis.kept; k++)
      coefficients[k] *= ((const Real *)state->gains)[k];
  synthesize(state, coefficients, bundle, stage->out_length);
}
