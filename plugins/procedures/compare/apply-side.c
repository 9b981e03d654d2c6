#include "apply-side.h"

#include "procedures/apply.h"
#include "procedures/drawables.h"
#include "procedures/in-plug-in.h"
#include "recipes.h"

/* No operation in GIMP computes the reference in double, or gives GIMP's blur our edges and
 * spaces. So those two are computed in the plug-in's process. */
static gboolean apply_in_plug_in(const TgPictureSpec *spec, GimpDrawable *drawable, GError **error)
{
  TgPixels pixels = {.scale = 1};
  GeglRectangle *area = &pixels.selected;
  if (!gimp_drawable_mask_intersect(drawable, &area->x, &area->y, &area->width, &area->height))
    return TRUE;
  g_autoptr(GeglBuffer) buffer = pixels.buffer = gimp_drawable_get_buffer(drawable);
  pixels.bounds = *area;

  gimp_progress_init(_(tg_candidate_info(spec->candidates[0].method)->label));
  g_autoptr(TgRecipe) recipe = tg_spec_recipe_new(spec, &pixels);
  g_autoptr(GeglBuffer) result = recipe->render(recipe, &pixels, area, NULL, error);
  if (!result)
    return FALSE;
  g_autoptr(GeglBuffer) shadow = gimp_drawable_get_shadow_buffer(drawable);
  tg_copy_with_progress(result, shadow, area, (TgProgress){0.5, 1});
  gimp_progress_end();
  tg_merge_shadow(drawable, area);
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
