/* The dialog of a filter procedure: its rows beside a live preview.
 *
 * Rows are made from the filter's parameters, as their types and roles say. One with an axis is
 * chained to the next row. TG_ROLE_METHOD gets the grouped menu and its note, and enables the
 * settings that the method uses. The rows of application-rows.h are added to these.
 *
 * A procedure that applies no operation gives a filter with only a title and a list. It has none
 * of those added rows, and its layout's `update` sets the preview's recipe. */
#pragma once

#include "apply.h"
#include "ui/filter-recipe.h"
#include "ui/preview.h"

typedef struct TgFilterDialog TgFilterDialog;

typedef struct {
  const TgFilter *filter;
  const char *const *rows, *const *advanced_rows; /* names of parameters, up to NULL */
  /* Optional: adds the filter's own widgets, after the main rows. */
  void (*extend)(TgFilterDialog *dialog);
  /* Optional: called after every change of the settings, for example to disable rows. */
  void (*update)(TgFilterDialog *dialog, const void *settings);
  /* Optional: gives the `smoothness` of the preview's TgRecipe, which speeds up a large filter. */
  double (*smoothness)(const void *settings);
  /* Optional: makes a row whose name is no parameter's. */
  GtkWidget *(*make_row)(TgFilterDialog *dialog, const char *name);
  /* Optional: adjusts what the preview shows. */
  void (*adapt_preview)(TgFilterDialog *dialog, void *settings, TgRecipeWay *way);
  /* For auto-gain.h: sets a gain of 1, not centered. Returns the largest magnitude that would not
   * clip with the settings as they were: 0.5 if the output is signed and centered, else 1. */
  double (*remove_gain)(void *settings);
  gboolean drafts_twice; /* is passed on to the preview's TgRecipe */
} TgFilterLayout;

/* For the layout's functions to read. */
struct TgFilterDialog {
  const TgFilterLayout *layout;
  GimpProcedureConfig *config;
  GimpImage *image;
  GimpDrawable **drawables;
  TgSource *source; /* of the drawable in the preview */
  TgPreview *preview;
  GtkWidget *controls; /* the box of rows */
  GtkWidget *method_note;
  GHashTable *rows; /* by name */
};

/* Returns whether the user pressed OK. */
gboolean tg_run_filter_dialog(const TgFilterLayout *layout, GimpProcedure *procedure,
                              GimpProcedureConfig *config, GimpImage *image,
                              GimpDrawable **drawables);

/* Does nothing if the name is NULL, or the dialog has no such row. */
void tg_filter_dialog_enable(TgFilterDialog *dialog, const char *name, gboolean applies);

/* Follows a change that is not one of the config. */
void tg_filter_dialog_update(TgFilterDialog *dialog);

gboolean tg_filter_dialog_has_8_bits(const TgFilterDialog *dialog);
