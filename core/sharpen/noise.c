/* Faint noise hardly matters to the denoiser, whose estimate may miss it, but restoring amplifies
 * it. In a blurred picture the corners of the spectrum hold nothing but noise, so the estimate is
 * raised to what is measured there. */
#include "noise.h"

#include "adaptive/model.h"
#include "base/samples.h"

/* The estimate is at least this, a little above the rounding of 8 bits. That bounds the gain on a
 * picture that is sharper than the user says. */
#define LEAST_SIGMA (0.4F / 255)

/* In a picture that is hardly blurred the corners hold texture too, so their median raises the
 * estimate by at most this factor. */
#define MOST_RAISE 1.5F

/* JPEG's artifacts come in bursts beside edges. They are best taken for white noise of this many
 * times the corners' high quantile, but of no more than a strong compression leaves. */
#define ARTIFACTS_IN_CORNERS 2
#define MOST_ARTIFACTS (3.5F / 255)

static float ramp(float value, float from, float to)
{
  return fminf(fmaxf((value - from) / (to - from), 0), 1);
}

/* Compression empties the corners of some blocks, which spreads their lower quantiles. So may the
 * texture of a sharp picture without noise, which is then sharpened more gently. For white noise,
 * TG_LOW and TG_MEDIAN are 0.29 and 0.6 octaves above TG_LOWEST. */
static float artifacts_in(const TgNoiseStatistics *statistics, int kind)
{
  const float *gray = statistics->levels[0][0];
  float belief = ramp(gray[TG_LOW] - gray[TG_LOWEST], 0.32F, 0.42F) *
                 ramp(gray[TG_MEDIAN] - gray[TG_LOWEST], 0.8F, 1.1F);
  return belief *
         fminf(ARTIFACTS_IN_CORNERS * exp2f(statistics->levels[0][kind][TG_HIGH]), MOST_ARTIFACTS);
}

static bool read_roots(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const TgSharpening *sharpening = user;
  const TgPicture *picture = &sharpening->picture;
  if (!picture->stream.read(picture->stream.user, area, pixels, stride))
    return false;
  size_t channels = picture->layout.channels;
  for (int y = 0; y < area->height; y++) {
    void *row = (char *)pixels + y * stride;
    for (size_t at = 0; at < area->width * channels; at += channels) {
      for (int c = 0; c < sharpening->colors; c++) {
        double light = tg_get_sample(row, picture->layout.type, at + c);
        if (fabs(light) <= TG_LARGEST_SAMPLE)
          tg_set_sample(row, picture->layout.type, at + c, sqrt(fmax(light, 0) + TG_BLACK));
      }
    }
  }
  return true;
}

bool tg_estimate_blurred_noise(const TgSharpening *sharpening, TgNoise *noise, TgPhase phase)
{
  TgSharpening source = *sharpening;
  TgAdaptive adaptive = tg_as_adaptive(sharpening);
  if (sharpening->params.is_light)
    adaptive.picture.stream = (TgStream){.read = read_roots, .user = &source};
  TgNoiseStatistics statistics;
  if (!tg_noise_statistics(&adaptive, &statistics, phase))
    return false;

  *noise = tg_judge_noise(&statistics);
  for (int i = 0; i < TG_NOISE_OCTAVES * TG_MAX_COLORS; i++) {
    int color = i % TG_MAX_COLORS;
    float *sigma = &noise->sigma[i / TG_MAX_COLORS][color];
    if (!statistics.is_drawing) {
      float corners = fminf(exp2f(statistics.levels[0][color > 0][TG_MEDIAN]), MOST_RAISE * *sigma);
      *sigma = fmaxf(*sigma, fmaxf(corners, artifacts_in(&statistics, color > 0)));
    }
    *sigma = fmaxf(*sigma, LEAST_SIGMA);
  }
  return true;
}
