/* A filter's parameters, described once. The operation's properties, the procedure's arguments and
 * the dialog's rows are all made from this.
 *
 * Saved XCF files and presets depend on the names, and on the numbers and nicks of the choices. */
#pragma once

#include <glib-object.h>
#include <glib/gi18n-lib.h>
#include <truegauss.h>

typedef enum {
  TG_PARAMETER_DOUBLE,  /* a double in the settings */
  TG_PARAMETER_INT,     /* an int */
  TG_PARAMETER_BOOLEAN, /* a bool */
  TG_PARAMETER_CHOICE,  /* an enum */
  TG_PARAMETER_TEXT,    /* anything that has a text form; no procedure takes it as an argument */
} TgParameterType;

typedef struct {
  int value;
  const char *nick, *label;
} TgChoice;

/* Labels and blurbs are untranslated messages. */
typedef struct {
  const char *name, *label, *blurb;
  TgParameterType type;
  size_t offset; /* in the filter's settings */
  double minimum, maximum, initial;

  /* For a slider: its upper end if not `maximum`, its exponent, and its smallest step. */
  double slider_maximum, slider_gamma, step;
  int digits;
  gboolean is_length; /* in pixels, so that it shrinks with a mipmap level */
  const char *axis;   /* "x" and "y" make a chained pair */

  /* A choice's values in menu order, up to one without a nick, and the name of its GType. */
  const TgChoice *(*choices)(void);
  const char *enum_name;

  /* A text's conversions. The first returns a new string, and the second takes any text. */
  char *(*to_text)(const void *settings);
  void (*from_text)(void *settings, const char *text);

  /* Whether it was added after release 0.1.0. Scripts pass arguments by position, so such a
   * parameter is listed after all the arguments and properties of that release. */
  gboolean is_appended;

  /* Optional: sets the keys by which GIMP's own editor labels or disables the property. */
  void (*annotate)(GParamSpec *pspec);
} TgParameter;

typedef struct {
  const TgParameter *const *parameters; /* up to NULL */
  size_t settings_size;
} TgParameterList;

typedef enum {
  TG_SPACE_LINEAR,
  TG_SPACE_PERCEPTUAL,
  TG_SPACE_STORED,
} TgSpace;

const TgChoice *tg_boundary_choices(void);
const TgChoice *tg_space_choices(void);
const TgChoice *tg_method_choices(void);

/* Both return translated text. */
const char *tg_method_group_label(TgMethodGroup group);
const char *tg_k_label(TgKMeaning meaning);

/* An effect keeps its K when its method is changed, so K may be out of that method's range. This
 * gives the nearest that is in it; 0 stays 0, for the default. */
int tg_nearest_k(TgMethod method, int k);

/* The parameters that several filters have, for a field of their settings. */
#define TG_BOUNDARY_PARAMETER(settings, field)           \
  {"boundary",                                           \
   N_("_Edges"),                                         \
   N_("What the image is taken to be beyond its edges"), \
   TG_PARAMETER_CHOICE,                                  \
   offsetof(settings, field),                            \
   .choices = tg_boundary_choices,                       \
   .enum_name = "TrueGaussBoundary"}
#define TG_SPACE_PARAMETER(settings, field, first)                                            \
  {"space",                                                                                   \
   N_("Mix _colors in"),                                                                      \
   N_("Linear light mixes as a lens does; perceptual values mix as older programs do. Masks " \
      "and channels are filtered as stored"),                                                 \
   TG_PARAMETER_CHOICE,                                                                       \
   offsetof(settings, field),                                                                 \
   .initial = (first),                                                                        \
   .choices = tg_space_choices,                                                               \
   .enum_name = "TrueGaussSpace"}

#define TG_DITHER_PARAMETER(settings, field, appended)                                            \
  {"dither",                                                                                      \
   N_("_Dither"),                                                                                 \
   N_("In 8-bit images, round by a fine, fixed pattern, so that smooth gradients show no bands"), \
   TG_PARAMETER_BOOLEAN,                                                                          \
   offsetof(settings, field),                                                                     \
   .is_appended = (appended)}

/* New settings at their defaults, to be freed with g_free(). */
void *tg_settings_new(const TgParameterList *list);

/* NULL where there is none. */
const TgParameter *tg_parameter_named(const TgParameterList *list, const char *name);

/* These read and write a parameter of any type but text, as a number. */
double tg_parameter_get(const TgParameter *parameter, const void *settings);
void tg_parameter_set(const TgParameter *parameter, void *settings, double value);

/* NULL where there is none. */
const TgChoice *tg_choice_by_value(const TgParameter *parameter, int value);
const TgChoice *tg_choice_by_nick(const TgParameter *parameter, const char *nick);
