#include "properties.h"

#include <gegl-plugin.h>

#define FLAGS (G_PARAM_READWRITE | G_PARAM_CONSTRUCT | GEGL_PARAM_PAD_INPUT)

char *tg_plain_label(const char *label)
{
  /* Languages without the letter append the mnemonic, as in "(_E)". */
  g_autoptr(GRegex) mnemonic = g_regex_new("(?<=[^\\x00-\\x7f])\\(_[A-Z]\\)|_", 0, 0, NULL);
  return g_regex_replace_literal(mnemonic, label, -1, 0, "", 0, NULL);
}

static GType enum_type(const TgParameter *parameter)
{
  GType type = g_type_from_name(parameter->enum_name);
  if (type)
    return type;

  GArray *values = g_array_new(TRUE, TRUE, sizeof(GEnumValue));
  for (const TgChoice *choice = parameter->choices(); choice->nick; choice++) {
    /* GEGL shows a value's name. */
    GEnumValue value = {choice->value, _(choice->label), choice->nick};
    g_array_append_val(values, value);
  }
  return g_enum_register_static(parameter->enum_name, (GEnumValue *)g_array_free(values, FALSE));
}

static GParamSpec *double_property(const TgParameter *parameter, const char *label)
{
  /* XCF stores floats, and the nearest to an end of the range may lie just outside it. */
  double minimum = MIN(parameter->minimum, (float)parameter->minimum);
  double maximum = MAX(parameter->maximum, (float)parameter->maximum);
  GParamSpec *pspec = gegl_param_spec_double(
      parameter->name, label, _(parameter->blurb), minimum, maximum, parameter->initial,
      parameter->minimum, parameter->slider_maximum > 0 ? parameter->slider_maximum : maximum,
      parameter->slider_gamma > 0 ? parameter->slider_gamma : 1, FLAGS);
  gegl_param_spec_double_set_steps(GEGL_PARAM_SPEC_DOUBLE(pspec), parameter->step,
                                   10 * parameter->step);
  gegl_param_spec_double_set_digits(GEGL_PARAM_SPEC_DOUBLE(pspec), parameter->digits);
  return pspec;
}

static GParamSpec *typed_property(const TgParameter *parameter, const char *label)
{
  const char *name = parameter->name, *blurb = _(parameter->blurb);
  int minimum = (int)parameter->minimum, maximum = (int)parameter->maximum;
  switch (parameter->type) {
  case TG_PARAMETER_DOUBLE:
    return double_property(parameter, label);
  case TG_PARAMETER_INT:
    return gegl_param_spec_int(name, label, blurb, minimum, maximum, (int)parameter->initial,
                               minimum, maximum, 1, FLAGS);
  case TG_PARAMETER_BOOLEAN:
    return g_param_spec_boolean(name, label, blurb, parameter->initial != 0, FLAGS);
  case TG_PARAMETER_TEXT:
    return g_param_spec_string(name, label, blurb, "", FLAGS);
  default:
    return gegl_param_spec_enum(name, label, blurb, enum_type(parameter), (int)parameter->initial,
                                FLAGS);
  }
}

GParamSpec *tg_property_new(const TgParameter *parameter)
{
  g_autofree char *label = tg_plain_label(_(parameter->label));
  GParamSpec *pspec = typed_property(parameter, label);
  if (parameter->axis) {
    gegl_param_spec_set_property_key(pspec, "unit", "pixel-distance");
    gegl_param_spec_set_property_key(pspec, "axis", parameter->axis);
  }
  if (parameter->annotate)
    parameter->annotate(pspec);
  return pspec;
}

void tg_property_get(const TgParameter *parameter, const void *settings, GValue *value)
{
  if (parameter->type == TG_PARAMETER_TEXT) {
    g_value_take_string(value, parameter->to_text(settings));
    return;
  }
  double number = tg_parameter_get(parameter, settings);
  switch (parameter->type) {
  case TG_PARAMETER_DOUBLE:
    g_value_set_double(value, number);
    break;
  case TG_PARAMETER_INT:
    g_value_set_int(value, (int)number);
    break;
  case TG_PARAMETER_BOOLEAN:
    g_value_set_boolean(value, number != 0);
    break;
  default:
    g_value_set_enum(value, (int)number);
  }
}

void tg_property_set(const TgParameter *parameter, void *settings, const GValue *value)
{
  if (parameter->type == TG_PARAMETER_TEXT) {
    const char *text = g_value_get_string(value);
    parameter->from_text(settings, text ? text : "");
    return;
  }
  double number = G_VALUE_HOLDS_DOUBLE(value)    ? g_value_get_double(value)
                  : G_VALUE_HOLDS_INT(value)     ? g_value_get_int(value)
                  : G_VALUE_HOLDS_BOOLEAN(value) ? g_value_get_boolean(value)
                                                 : g_value_get_enum(value);
  if (parameter->type == TG_PARAMETER_DOUBLE || parameter->type == TG_PARAMETER_INT)
    number = CLAMP(number, parameter->minimum, parameter->maximum);
  tg_parameter_set(parameter, settings, number);
}
