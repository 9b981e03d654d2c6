/* The live preview of one picture: a canvas, zoom buttons, and a split that shows the source beside
 * it. A dialog with several pictures puts the same parts together in its own way. */
#pragma once

#include "canvas.h"

G_DECLARE_FINAL_TYPE(TgPreview, tg_preview, TG, PREVIEW, GtkBox)

GtkWidget *tg_preview_new(TgSource *source);

/* For drawing on the picture, and taking events before it does. */
GtkWidget *tg_preview_canvas(TgPreview *preview);
TgViewport *tg_preview_viewport(TgPreview *preview);

/* Puts a check box under the picture, beside the switch for the split. */
GtkWidget *tg_preview_add_switch(TgPreview *preview, const char *label, const char *tooltip);

/* Takes its own reference. */
void tg_preview_set_recipe(TgPreview *preview, TgRecipe *recipe);

/* Shows a remark under the picture. NULL removes it. */
void tg_preview_set_caption(TgPreview *preview, const char *caption);
