#include "arguments.h"

#include "errors.h"
#include "operations/properties.h"

static gboolean is_argument(const TgParameter *parameter)
{
  return parameter->type != TG_PARAMETER_TEXT;
}

/* Writes a number as scripts do, with a decimal point in every locale. */
static char *number_text(double value)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  return g_strdup(g_ascii_formatd(text, sizeof text, "%.10g", value));
}

static char *valid_values(const TgParameter *parameter)
{
  if (parameter->type != TG_PARAMETER_CHOICE) {
    g_autofree char *minimum = number_text(parameter->minimum);
    g_autofree char *maximum = number_text(parameter->maximum);
    /* Translators: a range of numbers. */
    return g_strdup_printf(_("%s to %s"), minimum, maximum);
  }
  GString *nicks = g_string_new(NULL);
  for (const TgChoice *choice = parameter->choices(); choice->nick; choice++)
    g_string_append_printf(nicks, "%s%s", nicks->len ? ", " : "", choice->nick);
  return g_string_free(nicks, FALSE);
}

static void add_argument(GimpProcedure *procedure, const TgParameter *parameter)
{
  const char *name = parameter->name, *label = _(parameter->label);
  g_autofree char *values = valid_values(parameter);
  g_autofree char *blurb = g_strdup_printf("%s [%s]", _(parameter->blurb), values);
  switch (parameter->type) {
  case TG_PARAMETER_DOUBLE:
    gimp_procedure_add_double_argument(procedure, name, label, blurb, -G_MAXDOUBLE, G_MAXDOUBLE,
                                       parameter->initial, G_PARAM_READWRITE);
    break;
  case TG_PARAMETER_INT:
    gimp_procedure_add_int_argument(procedure, name, label, blurb, G_MININT, G_MAXINT,
                                    (int)parameter->initial, G_PARAM_READWRITE);
    break;
  case TG_PARAMETER_BOOLEAN:
    gimp_procedure_add_boolean_argument(procedure, name, label, _(parameter->blurb),
                                        parameter->initial != 0, G_PARAM_READWRITE);
    break;
  default:
    gimp_procedure_add_string_argument(procedure, name, label, blurb,
                                       tg_choice_by_value(parameter, (int)parameter->initial)->nick,
                                       G_PARAM_READWRITE);
  }
}

/* The value as text if it is invalid, else NULL. */
static char *invalid_value(const TgParameter *parameter, const GValue *value)
{
  if (parameter->type == TG_PARAMETER_BOOLEAN)
    return NULL;
  if (parameter->type == TG_PARAMETER_CHOICE) {
    const char *nick = g_value_get_string(value);
    return tg_choice_by_nick(parameter, nick) ? NULL : g_strdup_printf("'%s'", nick ? nick : "");
  }
  double number = G_VALUE_HOLDS_INT(value) ? g_value_get_int(value) : g_value_get_double(value);
  return number >= parameter->minimum && number <= parameter->maximum ? NULL : number_text(number);
}

gboolean tg_check_arguments(const TgParameterList *list, GimpProcedureConfig *config,
                            GError **error)
{
  for (const TgParameter *const *p = list->parameters; *p; p++) {
    if (!is_argument(*p))
      continue;
    g_auto(GValue) value = G_VALUE_INIT;
    g_object_get_property(G_OBJECT(config), (*p)->name, &value);
    g_autofree char *invalid = invalid_value(*p, &value);
    if (invalid) {
      g_autofree char *valid = valid_values(*p);
      g_set_error(error, TG_PROCEDURE_ERROR, GIMP_PDB_CALLING_ERROR,
                  _("Argument '%s' is %s, but its valid values are %s."), (*p)->name, invalid,
                  valid);
      return FALSE;
    }
  }
  return TRUE;
}

void tg_add_arguments(GimpProcedure *procedure, const TgParameterList *list)
{
  for (const TgParameter *const *p = list->parameters; *p; p++)
    if (is_argument(*p) && !(*p)->is_appended)
      add_argument(procedure, *p);
}

void tg_add_appended_arguments(GimpProcedure *procedure, const TgParameterList *list)
{
  for (const TgParameter *const *p = list->parameters; *p; p++)
    if (is_argument(*p) && (*p)->is_appended)
      add_argument(procedure, *p);
}

void *tg_settings_from_config(const TgParameterList *list, gpointer config)
{
  void *settings = tg_settings_new(list);
  for (const TgParameter *const *p = list->parameters; *p; p++) {
    if (!is_argument(*p))
      continue;
    g_auto(GValue) value = G_VALUE_INIT;
    g_object_get_property(config, (*p)->name, &value);
    if ((*p)->type != TG_PARAMETER_CHOICE) {
      tg_property_set(*p, settings, &value);
      continue;
    }
    const TgChoice *choice = tg_choice_by_nick(*p, g_value_get_string(&value));
    if (choice)
      tg_parameter_set(*p, settings, choice->value);
  }
  return settings;
}

void tg_settings_to_config(const TgParameterList *list, const void *settings, gpointer config)
{
  for (const TgParameter *const *p = list->parameters; *p; p++) {
    if (!is_argument(*p)) {
      g_autofree char *text = (*p)->to_text(settings);
      if (GIMP_IS_DRAWABLE_FILTER_CONFIG(config))
        g_object_set(config, (*p)->name, text, NULL);
      continue;
    }
    double value = tg_parameter_get(*p, settings);
    if ((*p)->type == TG_PARAMETER_DOUBLE)
      g_object_set(config, (*p)->name, value, NULL);
    else if ((*p)->type == TG_PARAMETER_CHOICE)
      g_object_set(config, (*p)->name, tg_choice_by_value(*p, (int)value)->nick, NULL);
    else
      g_object_set(config, (*p)->name, (int)value, NULL);
  }
}

gboolean tg_check_k(TgMethod method, int k, GError **error)
{
  const TgMethodInfo *info = tg_method_info(method);
  if (k == 0 || info->k_meaning == TG_K_UNUSED || (k >= info->k_min && k <= info->k_max))
    return TRUE;
  g_set_error(error, TG_PROCEDURE_ERROR, GIMP_PDB_CALLING_ERROR,
              _("Argument 'k' is %d, but method '%s' takes %d to %d, or 0 for its default."), k,
              info->name, info->k_min, info->k_max);
  return FALSE;
}
