#include "settings.h"

#include "procedures/arguments.h"

const TgSideInfo tg_sides[TG_SIDES] = {
    /* Translators: the names of the two blurs that are compared. */
    {N_("A"), "method-a", "k-a", "gamma-a"},
    {N_("B"), "method-b", "k-b", "gamma"},
};

static const TgChoice *view_choices(void)
{
  static const TgChoice choices[] = {
      {TG_VIEW_SIDE_BY_SIDE, "side-by-side", N_("Side by Side")},
      {TG_VIEW_SPLIT, "split", N_("Split")},
      {TG_VIEW_DIFFERENCE, "difference", N_("Difference")},
      {TG_VIEW_LEVEL_LINES, "level-lines", N_("Level Lines")},
      {TG_VIEW_KERNEL, "kernel", N_("Kernel")},
      {TG_VIEW_SEMIGROUP, "semigroup", N_("Semigroup")},
      {TG_VIEW_TABLE, "table", N_("Table")},
      {0},
  };
  return choices;
}

#define FIELD(type, field) TG_PARAMETER_##type, offsetof(TgComparison, field)
#define METHOD(name, label, side, first)               \
  {name,                                               \
   label,                                              \
   N_("The algorithm that computes this side’s blur"), \
   FIELD(CHOICE, sides[side].method),                  \
   .initial = (first),                                 \
   .choices = tg_candidate_choices}
#define K(name, side) \
  {name, N_("_K"), N_("This side’s K"), FIELD(INT, sides[side].k), .maximum = TG_LARGEST_K}
#define GAMMA(name, field)                                                              \
  {name,                                                                                \
   N_("Dia_gonal weight (γ)"),                                                          \
   N_("Weight of the diagonal neighbors in the discrete methods; 1/3 is the roundest"), \
   FIELD(DOUBLE, field),                                                                \
   0,                                                                                   \
   TG_MAX_GAMMA,                                                                        \
   1.0 / 3,                                                                             \
   .step = 0.01,                                                                        \
   .digits = 3}

/* The arguments before and after `methods`, which is free text and so cannot be a TgParameter. */
static const TgParameter *const leading[] = {
    &(const TgParameter){"sigma", N_("Si_ze (σ)"), N_("Standard deviation, in pixels"),
                         FIELD(DOUBLE, conditions.sigma), 0, TG_MAX_SIGMA, 5, .slider_maximum = 100,
                         .slider_gamma = 3, .step = 0.1, .digits = 2},
    NULL,
};
static const TgParameter *const trailing[] = {
    &(const TgParameter)TG_GAMMA_PARAMETER(TgComparison, gamma, NULL),
    &(const TgParameter)TG_BOUNDARY_PARAMETER(TgComparison, conditions.boundary),
    &(const TgParameter)TG_SPACE_PARAMETER(TgComparison, conditions.space, TG_SPACE_LINEAR),
    &(const TgParameter){"published", N_("As p_ublished"),
                         N_("As in Table 3 of Getreuer’s survey: Deriche and SII with their "
                            "biases, and FIR with a tolerance of 0.01"),
                         FIELD(BOOLEAN, conditions.published), .initial = FALSE},
    NULL,
};
/* The dialog's own settings, which GIMP saves but scripts do not pass. */
static const TgParameter *const remembered[] = {
    &(const TgParameter)METHOD("method-a", N_("Method A"), TG_SIDE_A, TG_METHOD_AUTO),
    &(const TgParameter)K("k-a", TG_SIDE_A),
    &(const TgParameter)GAMMA("gamma-a", sides[TG_SIDE_A].gamma),
    &(const TgParameter)METHOD("method-b", N_("Method B"), TG_SIDE_B, TG_CANDIDATE_GIMP),
    &(const TgParameter)K("k-b", TG_SIDE_B),
    &(const TgParameter){"view", N_("View"), N_("What the dialog shows"), FIELD(CHOICE, view),
                         .choices = view_choices},
    &(const TgParameter){"applied", N_("Applied side"), N_("The side that was applied last"),
                         FIELD(INT, applied), .maximum = TG_SIDE_B},
    NULL,
};

enum {
  LEADING,
  TRAILING,
  REMEMBERED,
  LISTS
};
static const TgParameterList lists[LISTS] = {{leading, sizeof(TgComparison)},
                                             {trailing, sizeof(TgComparison)},
                                             {remembered, sizeof(TgComparison)}};

static void add_remembered(GimpProcedure *procedure, const TgParameter *parameter)
{
  const char *name = parameter->name, *label = _(parameter->label), *blurb = _(parameter->blurb);
  if (parameter->type == TG_PARAMETER_DOUBLE)
    gimp_procedure_add_double_aux_argument(procedure, name, label, blurb, parameter->minimum,
                                           parameter->maximum, parameter->initial,
                                           G_PARAM_READWRITE);
  else if (parameter->type == TG_PARAMETER_INT)
    gimp_procedure_add_int_aux_argument(procedure, name, label, blurb, (int)parameter->minimum,
                                        (int)parameter->maximum, (int)parameter->initial,
                                        G_PARAM_READWRITE);
  else
    gimp_procedure_add_string_aux_argument(
        procedure, name, label, blurb, tg_choice_by_value(parameter, (int)parameter->initial)->nick,
        G_PARAM_READWRITE);
}

void tg_add_compare_arguments(GimpProcedure *procedure)
{
  tg_add_arguments(procedure, &lists[LEADING]);
  gimp_procedure_add_string_argument(
      procedure, "methods", _("Methods"),
      _("Methods with an optional K, such as \"deriche:4,box:3,gimp\"; \"all\" or empty for all"),
      "", G_PARAM_READWRITE);
  tg_add_arguments(procedure, &lists[TRAILING]);
  gimp_procedure_add_boolean_argument(procedure, "sheet", _("Contact Sheet"),
                                      _("Also make an image of the results and their errors"),
                                      FALSE, G_PARAM_READWRITE);
  for (const TgParameter *const *p = remembered; *p; p++)
    add_remembered(procedure, *p);
}

gboolean tg_check_compare_arguments(GimpProcedureConfig *config, GError **error)
{
  return tg_check_arguments(&lists[LEADING], config, error) &&
         tg_check_arguments(&lists[TRAILING], config, error);
}

TgComparison tg_comparison_from_config(GimpProcedureConfig *config, gboolean is_layer)
{
  TgComparison comparison = {0};
  for (const TgParameterList *list = lists; list < lists + LISTS; list++) {
    g_autofree void *settings = tg_settings_from_config(list, config);
    for (const TgParameter *const *p = list->parameters; *p; p++)
      tg_parameter_set(*p, &comparison, tg_parameter_get(*p, settings));
  }
  comparison.sides[TG_SIDE_B].gamma = comparison.gamma;
  for (TgCandidate *side = comparison.sides; side < comparison.sides + TG_SIDES; side++)
    *side = tg_candidate(side->method, side->k, side->gamma);
  comparison.conditions.compared_in = TG_SPACE_PERCEPTUAL;
  if (!is_layer)
    comparison.conditions.space = comparison.conditions.compared_in = TG_SPACE_STORED;
  return comparison;
}

const TgParameter *tg_compare_parameter(const char *name)
{
  for (const TgParameterList *list = lists; list < lists + LISTS; list++)
    for (const TgParameter *const *p = list->parameters; *p; p++)
      if (g_str_equal((*p)->name, name))
        return *p;
  g_return_val_if_reached(NULL);
}

void tg_load_side(GimpProcedureConfig *config, TgSide side, const TgCandidate *candidate)
{
  g_object_set(config, tg_sides[side].method, tg_candidate_info(candidate->method)->name,
               tg_sides[side].k, candidate->k, NULL);
}

char *tg_side_title(const TgComparison *comparison, TgSide side)
{
  g_autofree char *title = tg_candidate_title(&comparison->sides[side]);
  /* Translators: a side's letter and its method. */
  return g_strdup_printf(_("%s: %s"), _(tg_sides[side].letter), title);
}
