/* A procedure in Filters > Blur that applies one filter. Its arguments are the filter's parameters,
 * then `editable`, then `within-selection` if the filter can be weighted. */
#pragma once

#include "apply.h"

typedef struct {
  const TgFilter *filter;
  const char *menu_label, *help; /* untranslated messages */
  /* Optional: checks what the arguments' own ranges cannot. */
  gboolean (*check)(const void *settings, GError **error);
  /* Returns whether the user pressed OK. */
  gboolean (*run_dialog)(GimpProcedure *procedure, GimpProcedureConfig *config, GimpImage *image,
                         GimpDrawable **drawables);
} TgFilterProcedure;

GimpProcedure *tg_filter_procedure_new(GimpPlugIn *plug_in, const char *name,
                                       const TgFilterProcedure *description);

/* What the config of such a procedure asks for. Its `settings` are to be freed with g_free(). */
TgApplication tg_application_from_config(const TgFilter *filter, GimpProcedureConfig *config);

/* The user can delete them, or close their image, while a dialog is open. */
gboolean tg_drawables_exist(GimpDrawable **drawables);

/* Remembered settings may be for other drawables. Changes `editable` and `within-selection` to what
 * these allow, and fails if they can be filtered in neither way. */
gboolean tg_settle_application(const TgFilter *filter, GimpProcedureConfig *config,
                               GimpImage *image, GimpDrawable **drawables, GError **error);

/* The menu entry, documentation and credits that all the suite's procedures have. */
void tg_describe_procedure(GimpProcedure *procedure, const char *menu_label, const char *blurb,
                           const char *help);
