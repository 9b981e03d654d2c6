/* Keeps a frame of a recipe's picture up to date with a viewport. Where that takes long, a quick
 * draft from reduced pixels comes first. Work that is out of date is dropped.
 *
 * The signal "changed" is emitted when the frame, the failure or the busy state has changed. */
#pragma once

#include "frame.h"
#include "recipe.h"
#include "viewport.h"

G_DECLARE_FINAL_TYPE(TgRenderer, tg_renderer, TG, RENDERER, GObject)

TgRenderer *tg_renderer_new(TgSource *source, TgViewport *viewport);

/* Takes its own reference. With NULL the renderer has no frame, and does no work. */
void tg_renderer_set_recipe(TgRenderer *renderer, TgRecipe *recipe);

/* The latest frame, which may be of an earlier recipe or view, or NULL. */
TgFrame *tg_renderer_frame(TgRenderer *renderer);

/* Why there is no frame, or NULL. */
const char *tg_renderer_failure(TgRenderer *renderer);

/* Whether the frame is yet to be replaced. */
gboolean tg_renderer_is_busy(TgRenderer *renderer);
