#include "candidate.h"

/* The tolerance of the FIR in Getreuer's Table 3. */
#define PUBLISHED_FIR_TOLERANCE 1e-2

const TgMethodInfo *tg_candidate_info(int method)
{
  static const TgMethodInfo exact = {
      .name = "exact",
      .label = N_("Exact Gaussian"),
      .summary = N_("The reference: the sampled Gaussian to 15 digits, in double precision."),
  };
  static const TgMethodInfo gimp = {
      .name = "gimp",
      .label = N_("GIMP’s Gaussian Blur"),
      .summary = N_("The filter that comes with GIMP, given the same edges as the others."),
  };
  if (method >= 0)
    return tg_method_info(method);
  return method == TG_CANDIDATE_EXACT ? &exact : &gimp;
}

const TgChoice *tg_candidate_choices(void)
{
  static TgChoice *choices;
  if (g_once_init_enter(&choices)) {
    TgChoice *all = g_new0(TgChoice, tg_method_count() + 3), *next = all;
    for (const TgChoice *choice = tg_method_choices(); choice->nick; choice++)
      *next++ = *choice;
    for (int other = TG_CANDIDATE_EXACT; other >= TG_CANDIDATE_GIMP; other--)
      *next++ = (TgChoice){other, tg_candidate_info(other)->name, tg_candidate_info(other)->label};
    g_once_init_leave(&choices, all);
  }
  return choices;
}

TgCandidate tg_candidate(int method, int k, double gamma)
{
  const TgMethodInfo *info = tg_candidate_info(method);
  return (TgCandidate){method, k >= info->k_min && k <= info->k_max ? k : info->k_default,
                       info->uses_gamma ? gamma : 0};
}

gboolean tg_candidate_equal(const TgCandidate *a, const TgCandidate *b)
{
  return a->method == b->method && a->k == b->k && a->gamma == b->gamma;
}

gboolean tg_conditions_equal(const TgConditions *a, const TgConditions *b)
{
  return a->sigma == b->sigma && a->boundary == b->boundary && a->space == b->space &&
         a->published == b->published && a->compared_in == b->compared_in;
}

char *tg_candidate_title(const TgCandidate *candidate)
{
  const TgMethodInfo *info = tg_candidate_info(candidate->method);
  if (candidate->k)
    return g_strdup_printf(_("%s, K = %d"), _(info->label), candidate->k);
  if (info->uses_gamma)
    return g_strdup_printf(_("%s, γ = %.3g"), _(info->label), candidate->gamma);
  return g_strdup(_(info->label));
}

char *tg_candidate_nick(const TgCandidate *candidate)
{
  const char *name = tg_candidate_info(candidate->method)->name;
  return candidate->k ? g_strdup_printf("%s:%d", name, candidate->k) : g_strdup(name);
}

TgBlurSettings tg_candidate_settings(const TgCandidate *candidate, const TgConditions *conditions)
{
  g_autofree TgBlurSettings *settings = tg_settings_new(&tg_blur_filter.list);
  settings->sigma_x = settings->sigma_y = conditions->sigma;
  settings->method = candidate->method >= 0 ? (TgMethod)candidate->method : TG_METHOD_FIR;
  settings->k = candidate->k;
  settings->gamma = candidate->gamma;
  settings->boundary = conditions->boundary;
  settings->space = conditions->space;
  settings->published = conditions->published;
  if (conditions->published && candidate->method == TG_METHOD_FIR)
    settings->tolerance = PUBLISHED_FIR_TOLERANCE;
  return *settings;
}
