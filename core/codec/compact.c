/* Fits the cubics of a TgCompactCurve to a codec's tables. */
#include "codec.h"
#include "engines/kernel.h"

#include <math.h>
#include <string.h>

/* At how many points of each piece the fit is checked: at every knot of the codec's segments. */
#define CHECKS 32
/* A channel has no curve if it is this many levels from a straight line. */
#define STRAIGHT 1e-4

static int32_t bits_of_start(int piece)
{
  return (2 * (127 - TG_CUBIC_OCTAVES) + piece) << TG_CUBIC_SHIFT;
}

static double start_of(int piece)
{
  int32_t pattern = bits_of_start(piece);
  float start;
  memcpy(&start, &pattern, sizeof start);
  return start;
}

static int place_of(int piece)
{
  return (bits_of_start(piece) >> TG_CUBIC_SHIFT) % TG_CUBICS;
}

/* Where the piece's part of the range begins. */
static double least_of(int piece)
{
  return piece == 0 ? 0 : start_of(piece);
}

/* Interpolates at the Chebyshev nodes, by Newton's divided differences. */
static void fit(const TgCodec *codec, int piece, TgCompactCurve *compact)
{
  double low = least_of(piece), high = start_of(piece + 1), nodes[4], terms[4];
  for (int i = 0; i < 4; i++) {
    float value = (float)((low + high) / 2 + (high - low) / 2 * cos((2 * i + 1) * TG_PI / 8));
    nodes[i] = value - start_of(piece);
    terms[i] = tg_level_of(codec, 0, value);
  }
  for (int order = 1; order < 4; order++)
    for (int i = 3; i >= order; i--)
      terms[i] = (terms[i] - terms[i - 1]) / (nodes[i] - nodes[i - order]);
  for (int node = 2; node >= 0; node--)
    for (int i = node; i < 3; i++)
      terms[i] -= nodes[node] * terms[i + 1];
  for (int i = 0; i < 4; i++)
    compact->coefficients[i][place_of(piece)] = (float)terms[i];
}

static bool follows(const TgCodec *codec, int piece, const TgCompactCurve *compact, double bound)
{
  for (int check = 0; check <= CHECKS; check++) {
    double value = least_of(piece) + (start_of(piece + 1) - least_of(piece)) * check / CHECKS;
    double level = 0;
    for (int i = 3; i >= 0; i--)
      level = level * (value - start_of(piece)) + compact->coefficients[i][place_of(piece)];
    if (!(fabs(level - tg_level_of(codec, 0, (float)value)) <= bound))
      return false;
  }
  return true;
}

static bool is_straight(const TgCodec *codec, int channel)
{
  int top = tg_top_level(codec);
  for (int level = 0; level <= top; level++) {
    double between = fmin(level + 0.5, top);
    if (fabs((double)codec->values[codec->first_value[channel] + level] * top - level) > STRAIGHT ||
        fabs(tg_level_of(codec, channel, (float)(between / top)) - between) > STRAIGHT)
      return false;
  }
  return true;
}

bool tg_fit_compact_curve(const TgCodec *codec, double bound, TgCompactCurve *compact)
{
  for (int c = 0; c < codec->channels; c++)
    if ((codec->first_value[c] != 0 || codec->first_segment[c] != 0) && !is_straight(codec, c))
      return false;
  for (int piece = 0; piece < TG_CUBICS; piece++) {
    fit(codec, piece, compact);
    if (!follows(codec, piece, compact, bound))
      return false;
  }
  return true;
}
