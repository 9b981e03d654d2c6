#include "apply-side.h"

#include "procedures/apply.h"
#include "procedures/drawables.h"
#include "procedures/in-plug-in.h"
#include "recipes.h"
#include "ui/background.h"

/* The part of the progress bar that each of reading and writing takes. */
#define TRANSFER_SHARE 0.15

typedef struct {
  const TgPictureSpec *spec;
  TgPixels pixels;
  GeglBuffer *result;
} Rendering;

static void render(gpointer data, GCancellable *cancellable, GError **error)
{
  Rendering *self = data;
  g_autoptr(TgRecipe) recipe = tg_spec_recipe_new(self->spec, &self->pixels);
  self->result = recipe->render(recipe, &self->pixels, &self->pixels.selected, cancellable, error);
}

/* Leaves the result in the drawable's shadow buffer, which GIMP frees if the plug-in is ended. */
static gboolean render_to_shadow(const TgPictureSpec *spec, const TgDrawableState *state,
                                 GError **error)
{
  const GeglRectangle *area = &state->selected;
  g_autoptr(GeglBuffer) input =
      tg_load_area(state->drawable, area, (TgProgress){0, TRANSFER_SHARE});
  Rendering rendering = {spec, .pixels = {input, .bounds = *area, .selected = *area, .scale = 1}};
  if (!tg_work_with_pulse(render, &rendering, error))
    return FALSE;
  g_autoptr(GeglBuffer) result = rendering.result;
  if (!tg_check_unchanged(state, error))
    return FALSE;
  g_autoptr(GeglBuffer) shadow = gimp_drawable_get_shadow_buffer(state->drawable);
  tg_send_with_progress(result, shadow, area, (TgProgress){1 - TRANSFER_SHARE, 1});
  return TRUE;
}

/* No operation in GIMP computes the reference in double, or gives GIMP's blur our edges and
 * spaces. So those two are computed in the plug-in's process. */
static gboolean apply_in_plug_in(const TgPictureSpec *spec, GimpDrawable *drawable, GError **error)
{
  TgDrawableState state = tg_drawable_state(drawable, TRUE);
  if (gegl_rectangle_is_empty(&state.selected))
    return TRUE;
  tg_begin_progress(_(tg_candidate_info(spec->candidates[0].method)->label));
  gboolean is_ready = render_to_shadow(spec, &state, error);
  tg_end_progress();
  if (!is_ready || !tg_check_unchanged(&state, error))
    return FALSE;
  tg_merge_shadow(drawable, &state.selected);
  return TRUE;
}

gboolean tg_apply_candidate(const TgCandidate *candidate, const TgConditions *conditions,
                            GimpImage *image, GimpDrawable *drawable, GError **error)
{
  GimpDrawable *drawables[] = {drawable, NULL};
  /* With a σ of 0 there is nothing to do, which tg_apply() knows. */
  if (candidate->method >= 0 || conditions->sigma == 0) {
    TgBlurSettings settings = tg_candidate_settings(candidate, conditions);
    return tg_apply(&(TgApplication){&tg_blur_filter, .settings = &settings}, image, drawables,
                    error);
  }
  return tg_check_drawables(image, drawables, error) &&
         tg_check_writable(drawables, FALSE, error) &&
         apply_in_plug_in(&(TgPictureSpec){TG_CONTENT_RESULT, {*candidate}, *conditions}, drawable,
                          error);
}
