#include "noise.h"

#include "formats.h"

#define CURVED " curved"

char *tg_measured_noise_to_text(const TgMeasuredNoise *measured)
{
  if (measured->profile.count == 0)
    return g_strdup("");
  GString *text = g_string_new(tg_space_choices()[measured->space].nick);
  for (int i = 0; i < measured->profile.count; i++) {
    char figure[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(figure, sizeof figure, "%.9g", measured->profile.figures[i]);
    g_string_append_printf(text, " %s", figure);
  }
  if (measured->space == TG_SPACE_PERCEPTUAL && !measured->may_be_of_light)
    g_string_append(text, CURVED);
  return g_string_free(text, FALSE);
}

TgMeasuredNoise tg_measured_noise_from_text(const char *text)
{
  const TgChoice *space = tg_space_choices();
  while (space->nick && !g_str_has_prefix(text, space->nick))
    space++;
  if (!space->nick)
    return (TgMeasuredNoise){0};

  TgNoiseProfile profile = {0};
  const char *rest = text + strlen(space->nick);
  while (profile.count < TG_MAX_NOISE_FIGURES) {
    char *end;
    double figure = g_ascii_strtod(rest, &end);
    if (end == rest)
      break;
    profile.figures[profile.count++] = (float)figure;
    rest = end;
  }
  if (!tg_noise_profile_check(&profile, NULL))
    return (TgMeasuredNoise){0};
  return (TgMeasuredNoise){profile, space->value,
                           space->value == TG_SPACE_PERCEPTUAL && !g_str_has_suffix(text, CURVED)};
}

void tg_suit_measured_noise(TgMeasuredNoise *measured, const Babl *stored)
{
  if (measured->may_be_of_light && tg_has_linear_profile(stored))
    measured->profile.count = 0;
}

const TgNoiseProfile *tg_measured_profile(const TgMeasuredNoise *measured, TgSpace space)
{
  return measured->profile.count > 0 && measured->space == space ? &measured->profile : NULL;
}

/* A reduced pixel is the mean of 1 / scale² others, so white noise is `scale` times theirs. */
void tg_rescale_noise(double *given, TgMeasuredNoise *measured, double scale)
{
  *given *= scale;
  if (measured->profile.count > 0)
    tg_noise_profile_reduce(&measured->profile, scale, NULL);
}
