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

/* What a parameter means to the code that all filters share, which finds it by this and never by
 * its name. A filter has at most one parameter in each role. */
typedef enum {
  TG_ROLE_NONE,       /* only its own filter acts on it */
  TG_ROLE_BOUNDARY,   /* a TgBoundary; every filter has one */
  TG_ROLE_SPACE,      /* a TgSpace, which is TG_SPACE_STORED for masks and channels */
  TG_ROLE_EXPAND,     /* lets the result grow past the layer, if the boundary is transparent */
  TG_ROLE_KEEP_ALPHA, /* weights the colors by opacity, and leaves the opacity alone */
  TG_ROLE_DITHER,     /* applies to 8 bits only, and is on at first in the dialog */
  TG_ROLE_OUTPUT,     /* a choice whose name GIMP's editor skips, so that it needs twin.h */
  TG_ROLE_OPERATION,  /* chooses among several operations; the default one can be an effect */
  TG_ROLE_GAIN,       /* the factor that Auto Gain sets */
  /* A TgMethod, and the four settings that only some methods use. */
  TG_ROLE_METHOD,
  TG_ROLE_K,
  TG_ROLE_GAMMA,
  TG_ROLE_TOLERANCE,
  TG_ROLE_PUBLISHED,
} TgRole;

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
  TgRole role;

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

/* No method takes a larger K. */
#define TG_LARGEST_K 32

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
   .role = TG_ROLE_BOUNDARY,                             \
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
   .role = TG_ROLE_SPACE,                                                                     \
   .choices = tg_space_choices,                                                               \
   .enum_name = "TrueGaussSpace"}
#define TG_DITHER_PARAMETER(settings, field, appended)                                            \
  {"dither",                                                                                      \
   N_("_Dither"),                                                                                 \
   N_("In 8-bit images, round by a fine, fixed pattern, so that smooth gradients show no bands"), \
   TG_PARAMETER_BOOLEAN,                                                                          \
   offsetof(settings, field),                                                                     \
   .role = TG_ROLE_DITHER,                                                                        \
   .is_appended = (appended)}
#define TG_EXPAND_PARAMETER(settings, field, appended, annotator)     \
  {"expand",                                                          \
   N_("Spread past the _layer’s edges"),                              \
   N_("With transparent edges, let the layer grow to hold the blur"), \
   TG_PARAMETER_BOOLEAN,                                              \
   offsetof(settings, field),                                         \
   .role = TG_ROLE_EXPAND,                                            \
   .is_appended = (appended),                                         \
   .annotate = (annotator)}
#define TG_METHOD_PARAMETER(settings, field)   \
  {"method",                                   \
   N_("_Method"),                              \
   N_("The algorithm that computes the blur"), \
   TG_PARAMETER_CHOICE,                        \
   offsetof(settings, field),                  \
   .role = TG_ROLE_METHOD,                     \
   .choices = tg_method_choices,               \
   .enum_name = "TrueGaussBlurMethod"}
#define TG_K_PARAMETER(settings, field, annotator)                                   \
  {"k",                                                                              \
   N_("_K"),                                                                         \
   N_("The method’s number of passes, order, boxes or radius; 0 takes its default"), \
   TG_PARAMETER_INT,                                                                 \
   offsetof(settings, field),                                                        \
   .maximum = TG_LARGEST_K,                                                          \
   .role = TG_ROLE_K,                                                                \
   .annotate = (annotator)}
#define TG_GAMMA_PARAMETER(settings, field, annotator)                                  \
  {"gamma",                                                                             \
   N_("Dia_gonal weight (γ)"),                                                          \
   N_("Weight of the diagonal neighbors in the discrete methods; 1/3 is the roundest"), \
   TG_PARAMETER_DOUBLE,                                                                 \
   offsetof(settings, field),                                                           \
   .maximum = TG_MAX_GAMMA,                                                             \
   .initial = 1.0 / 3,                                                                  \
   .role = TG_ROLE_GAMMA,                                                               \
   .step = 0.01,                                                                        \
   .digits = 3,                                                                         \
   .annotate = (annotator)}

/* New settings at their defaults, to be freed with g_free(). */
void *tg_settings_new(const TgParameterList *list);

/* NULL where there is none. */
const TgParameter *tg_parameter_named(const TgParameterList *list, const char *name);
const TgParameter *tg_parameter_for(const TgParameterList *list, TgRole role);
const char *tg_name_for(const TgParameterList *list, TgRole role);

/* These read and write a parameter of any type but text, as a number. */
double tg_parameter_get(const TgParameter *parameter, const void *settings);
void tg_parameter_set(const TgParameter *parameter, void *settings, double value);

/* NULL where there is none. */
const TgChoice *tg_choice_by_value(const TgParameter *parameter, int value);
const TgChoice *tg_choice_by_nick(const TgParameter *parameter, const char *nick);
