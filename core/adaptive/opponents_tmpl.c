/* Plain C that the compiler vectorizes. With 2 or 4 channels the last is opacity. */
#include "opponents.h"
#include "simd/vector.h"

#include <math.h>

extern const TgOpponentRoutines VARIANT(tg_opponent_routines);

#define ROOT_HALF 0.70710678F
#define ROOT_THIRD 0.57735027F
#define ROOT_SIXTH 0.40824829F

static bool are_ordinary(const float *pixels, int channels, int count)
{
  int odd = 0, last = channels - 1, may_be_hidden = channels % 2 == 0;
  for (int i = 0; i < count * channels; i++) {
    odd |= !(fabsf(pixels[i]) <= 2);
    odd |= may_be_hidden & ((i & last) == last) & (pixels[i] <= 0);
  }
  return !odd;
}

ALWAYS_INLINE void split_colors(const float *restrict pixels, int channels, int count,
                                float *restrict brightness, float *restrict first,
                                float *restrict second)
{
  for (ptrdiff_t x = 0; x < count; x++) {
    const float *pixel = pixels + x * channels;
    brightness[x] = ROOT_THIRD * (pixel[0] + pixel[1] + pixel[2]);
    first[x] = ROOT_HALF * (pixel[0] - pixel[2]);
    second[x] = ROOT_SIXTH * (pixel[0] - 2 * pixel[1] + pixel[2]);
  }
}

static void split(const float *pixels, int channels, int count, float *const *planes)
{
  if (channels == 3)
    split_colors(pixels, 3, count, planes[0], planes[1], planes[2]);
  if (channels == 4)
    split_colors(pixels, 4, count, planes[0], planes[1], planes[2]);
  for (ptrdiff_t x = 0; channels < 3 && x < count; x++)
    planes[0][x] = pixels[x * channels];
}

ALWAYS_INLINE void subtract_colors(const float *restrict brightness, const float *restrict first,
                                   const float *restrict second, int channels, int count,
                                   float *restrict pixels)
{
  for (ptrdiff_t x = 0; x < count; x++) {
    float *pixel = pixels + x * channels;
    float gray = ROOT_THIRD * brightness[x], purple = ROOT_SIXTH * second[x];
    pixel[0] -= gray + purple + ROOT_HALF * first[x];
    pixel[1] -= gray - 2 * purple;
    pixel[2] -= gray + purple - ROOT_HALF * first[x];
  }
}

static void subtract(float *const *planes, int channels, int count, float *pixels)
{
  if (channels == 3)
    subtract_colors(planes[0], planes[1], planes[2], 3, count, pixels);
  if (channels == 4)
    subtract_colors(planes[0], planes[1], planes[2], 4, count, pixels);
  for (ptrdiff_t x = 0; channels < 3 && x < count; x++)
    pixels[x * channels] -= planes[0][x];
}

const TgOpponentRoutines VARIANT(tg_opponent_routines) = {are_ordinary, split, subtract};
