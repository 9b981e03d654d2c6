/* Plain C that the compiler vectorizes. */
#include "noise.h"
#include "simd/vector.h"
#include "steps.h"

#include <float.h>
#include <math.h>

extern const TgStepRoutines VARIANT(tg_step_routines);

/* The largest step at which diffusion with momentum is stable. */
#define DIFFUSION 0.125F

/* A residual counts for half where the two blurs differ by one part in this many. */
#define DISTRUST 6

/* Restoring may deepen a valley or raise a ridge by this many times its blurred size. */
#define DEEPENING 6

/* Faint texture leaves neither, and may come back by this much: two levels of 255. */
#define SLACK 0.008F

/* A sample this near to white may be clipped, so it never gets darker. */
#define NEAR_WHITE 0.001F

ALWAYS_INLINE float at_least(float value, float least)
{
  return value > least ? value : least;
}

ALWAYS_INLINE void take_pixels(const float *restrict pixels, int channels, bool is_light, int count,
                               float *restrict colors, float *restrict grays)
{
  ptrdiff_t kept = channels < 3 ? 1 : 3;
  for (ptrdiff_t x = 0; x < count; x++) {
    float sum = 0;
    UNROLLED
    for (ptrdiff_t c = 0; c < kept; c++) {
      float sample = pixels[x * channels + c];
      sample = is_light ? at_least(sample, 0) + TG_BLACK : sample;
      colors[x * kept + c] = is_light ? sqrtf(sample) : sample;
      sum += sample;
    }
    grays[x] = is_light ? sqrtf(sum / (float)kept) : sum / (float)kept;
  }
}

static void take_values(const float *pixels, int channels, bool is_light, int count, float *colors,
                        float *grays)
{
  UNROLLED
  for (int known = 1; known <= TG_MAX_CHANNELS; known++) {
    if (channels == known && is_light)
      take_pixels(pixels, known, true, count, colors, grays);
    else if (channels == known)
      take_pixels(pixels, known, false, count, colors, grays);
  }
}

static void square(const float *restrict values, int count, float *restrict squares)
{
  for (int i = 0; i < count; i++)
    squares[i] = at_least(values[i] * fabsf(values[i]), TG_BLACK);
}

/* Rounding may take a blur below its least sample. */
static void take_roots(float *row, int count)
{
  for (int i = 0; i < count; i++)
    row[i] = sqrtf(at_least(row[i], TG_BLACK));
}

static void compare(const float *restrict given, bool is_light, int count, float *restrict blurred)
{
  for (int i = 0; i < count && is_light; i++)
    blurred[i] = given[i] / sqrtf(at_least(blurred[i], TG_BLACK));
  for (int i = 0; i < count && !is_light; i++)
    blurred[i] = given[i] - blurred[i];
}

static void correct(const float *restrict guess, bool is_light, int count, float *restrict blurred)
{
  for (int i = 0; i < count && is_light; i++)
    blurred[i] *= guess[i];
  for (int i = 0; i < count && !is_light; i++)
    blurred[i] += guess[i];
}

static void find_flows(float *row, const float *below, float most, int count,
                       float *restrict across, float *restrict down)
{
  row[count] = row[count - 1];
  for (int x = 0; x < count; x++) {
    float dx = row[x + 1] - row[x], dy = below[x] - row[x];
    float rate = most / at_least(sqrtf(dx * dx + dy * dy), most / DIFFUSION);
    across[x] = rate * dx;
    down[x] = rate * dy;
  }
}

static void advance(const float *row, const float *across, const float *down,
                    const float *from_above, float momentum, float least, int count,
                    float *restrict estimate, float *restrict guess)
{
  for (int x = 0; x < count; x++) {
    float next = at_least(row[x] + across[x] - across[x - 1] + down[x] - from_above[x], least);
    guess[x] = at_least(next + momentum * (next - estimate[x]), least);
    estimate[x] = next;
  }
}

static void recolor(const float *restrict colors, const float *restrict given,
                    const float *restrict restored, bool is_light, int count,
                    float *restrict result)
{
  for (ptrdiff_t x = 0; x < count; x++) {
    float ratio = restored[x] / (is_light ? given[x] : 1);
    float factor = is_light ? ratio : 1, offset = is_light ? 0 : restored[x] - given[x];
    UNROLLED
    for (ptrdiff_t c = 0; c < TG_MAX_COLORS; c++)
      result[TG_MAX_COLORS * x + c] = factor * colors[TG_MAX_COLORS * x + c] + offset;
  }
}

static void multiply(const float *restrict factors, int count, float *restrict row)
{
  for (int x = 0; x < count; x++)
    row[x] *= factors[x];
}

static void find_misfit(const float *restrict given, const float *restrict blurred, int count,
                        float *restrict misfit)
{
  for (int x = 0; x < count; x++)
    misfit[x] = fabsf(given[x] - blurred[x]);
}

static void weigh_misfit(float tolerated, int count, float *row)
{
  for (int x = 0; x < count; x++) {
    float ratio = row[x] / tolerated, cube = ratio * ratio * ratio;
    row[x] = 1 / (1 + cube * cube);
  }
}

static void lower_trust(const float *restrict plain, const float *restrict of_light, int count,
                        float *restrict trust)
{
  for (int x = 0; x < count; x++) {
    float square = of_light[x] * of_light[x], gap = DISTRUST * (of_light[x] - plain[x]);
    trust[x] *= square / (square + gap * gap);
  }
}

static void limit(const float *blurred, const float *low, const float *high, const float *closed,
                  const float *opened, int count, float *restrict row)
{
  for (int i = 0; i < count; i++) {
    float lowest = low[i] - DEEPENING * (closed[i] - blurred[i]) - SLACK;
    float highest = high[i] + DEEPENING * (blurred[i] - opened[i]) + SLACK;
    row[i] = at_least(row[i] < highest ? row[i] : highest, lowest);
  }
}

static void find_change(const float *restrict given, bool is_light, float amount, int count,
                        float *restrict row)
{
  float white = is_light ? sqrtf(1 + TG_BLACK) : 1;
  for (int i = 0; i < count; i++)
    row[i] = at_least(row[i], fabsf(given[i] - white) < NEAR_WHITE ? given[i] : -FLT_MAX);
  for (int i = 0; i < count && is_light; i++)
    row[i] = amount * (given[i] * given[i] - at_least(row[i] * fabsf(row[i]), TG_BLACK));
  for (int i = 0; i < count && !is_light; i++)
    row[i] = amount * (given[i] - row[i]);
}

const TgStepRoutines VARIANT(tg_step_routines) = {
    take_values, square,   take_roots,  compare,      correct,     find_flows, advance,
    recolor,     multiply, find_misfit, weigh_misfit, lower_trust, limit,      find_change};
