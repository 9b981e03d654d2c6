#include "parameters.h"

const TgChoice *tg_boundary_choices(void)
{
  static const TgChoice choices[] = {
      {TG_BOUNDARY_MIRROR, "mirror", N_("Mirror")},
      {TG_BOUNDARY_CLAMP, "clamp", N_("Repeat the edge")},
      {TG_BOUNDARY_WRAP, "wrap", N_("Wrap around")},
      {TG_BOUNDARY_ZERO, "zero", N_("Transparent or black")},
      {0},
  };
  return choices;
}

const TgChoice *tg_space_choices(void)
{
  static const TgChoice choices[] = {
      {TG_SPACE_LINEAR, "linear", N_("Linear light")},
      {TG_SPACE_PERCEPTUAL, "perceptual", N_("Perceptual values")},
      {TG_SPACE_STORED, "stored", N_("Stored values")},
      {0},
  };
  return choices;
}

const TgChoice *tg_method_choices(void)
{
  static TgChoice *choices;
  if (g_once_init_enter(&choices)) {
    TgChoice *by_group = g_new0(TgChoice, tg_method_count() + 1), *next = by_group;
    for (TgMethodGroup group = 0; next < by_group + tg_method_count(); group++) {
      for (int i = 0; i < tg_method_count(); i++) {
        const TgMethodInfo *info = tg_method_info(i);
        if (info->group == group)
          *next++ = (TgChoice){i, info->name, info->label};
      }
    }
    g_once_init_leave(&choices, by_group);
  }
  return choices;
}

const char *tg_method_group_label(TgMethodGroup group)
{
  static const char *const labels[] = {
      [TG_GROUP_RECOMMENDED] = N_("Recommended"), [TG_GROUP_EXACT] = N_("Exact"),
      [TG_GROUP_RECURSIVE] = N_("Recursive"),     [TG_GROUP_BOX] = N_("Box"),
      [TG_GROUP_DISCRETE] = N_("Discrete"),
  };
  return _(labels[group]);
}

const char *tg_k_label(TgKMeaning meaning)
{
  static const char *const labels[] = {
      [TG_K_UNUSED] = N_("_K"),
      [TG_K_PASSES] = N_("Passes (_K)"),
      [TG_K_ORDER] = N_("Order (_K)"),
      [TG_K_BOXES] = N_("Boxes (_K)"),
      [TG_K_RADIUS] = N_("Radius in σ (_K)"),
  };
  return _(labels[meaning]);
}

int tg_nearest_k(TgMethod method, int k)
{
  const TgMethodInfo *info = tg_method_info(method);
  return k ? CLAMP(k, info->k_min, info->k_max) : 0;
}

void *tg_settings_new(const TgParameterList *list)
{
  void *settings = g_malloc0(list->settings_size);
  for (const TgParameter *const *p = list->parameters; *p; p++)
    if ((*p)->type != TG_PARAMETER_TEXT)
      tg_parameter_set(*p, settings, (*p)->initial);
  return settings;
}

const TgParameter *tg_parameter_named(const TgParameterList *list, const char *name)
{
  for (const TgParameter *const *p = list->parameters; *p; p++)
    if (g_str_equal((*p)->name, name))
      return *p;
  return NULL;
}

const TgParameter *tg_parameter_for(const TgParameterList *list, TgRole role)
{
  for (const TgParameter *const *p = list->parameters; *p; p++)
    if ((*p)->role == role)
      return *p;
  return NULL;
}

const char *tg_name_for(const TgParameterList *list, TgRole role)
{
  const TgParameter *parameter = tg_parameter_for(list, role);
  return parameter ? parameter->name : NULL;
}

double tg_parameter_get(const TgParameter *parameter, const void *settings)
{
  const void *field = (const char *)settings + parameter->offset;
  switch (parameter->type) {
  case TG_PARAMETER_DOUBLE:
    return *(const double *)field;
  case TG_PARAMETER_BOOLEAN:
    return *(const bool *)field;
  default:
    return *(const int *)field;
  }
}

void tg_parameter_set(const TgParameter *parameter, void *settings, double value)
{
  void *field = (char *)settings + parameter->offset;
  switch (parameter->type) {
  case TG_PARAMETER_DOUBLE:
    *(double *)field = value;
    break;
  case TG_PARAMETER_BOOLEAN:
    *(bool *)field = value != 0;
    break;
  default:
    *(int *)field = (int)value;
  }
}

const TgChoice *tg_choice_by_value(const TgParameter *parameter, int value)
{
  for (const TgChoice *choice = parameter->choices(); choice->nick; choice++)
    if (choice->value == value)
      return choice;
  return NULL;
}

const TgChoice *tg_choice_by_nick(const TgParameter *parameter, const char *nick)
{
  for (const TgChoice *choice = parameter->choices(); choice->nick; choice++)
    if (g_strcmp0(choice->nick, nick) == 0)
      return choice;
  return NULL;
}
