#include "application.h"

#include "drawables.h"
#include "errors.h"

gboolean tg_application_takes_map(const TgApplication *application)
{
  return tg_operation_filter(application->filter, application->settings)->takes_map;
}

gboolean tg_check_can_be_effect(const TgApplication *application, GError **error)
{
  if (!tg_application_takes_map(application))
    return TRUE;
  g_set_error_literal(error, TG_PROCEDURE_ERROR, GIMP_PDB_CALLING_ERROR,
                      _("A blur by a map cannot be an effect ('editable'): GIMP does not let an "
                        "effect read another layer. A band or an ellipse can."));
  return FALSE;
}

/* Does nothing if the filter has no such parameter. */
static void override(const TgFilter *filter, void *settings, TgRole role, double value)
{
  const TgParameter *parameter = tg_parameter_for(&filter->list, role);
  if (parameter)
    tg_parameter_set(parameter, settings, value);
}

static gboolean is_free_to_grow(GimpDrawable *drawable)
{
  GimpItem *item = GIMP_ITEM(drawable);
  return gimp_item_is_layer(item) && !tg_has_selection(drawable) &&
         !gimp_item_get_lock_position(item) && !gimp_layer_get_lock_alpha(GIMP_LAYER(drawable));
}

static gboolean fills_canvas(GimpDrawable *drawable)
{
  GimpImage *image = gimp_item_get_image(GIMP_ITEM(drawable));
  GeglRectangle canvas = {0, 0, gimp_image_get_width(image), gimp_image_get_height(image)};
  GeglRectangle bounds = {0, 0, gimp_drawable_get_width(drawable),
                          gimp_drawable_get_height(drawable)};
  gimp_drawable_get_offsets(drawable, &bounds.x, &bounds.y);
  return gegl_rectangle_contains(&bounds, &canvas);
}

/* A layer with a mask is left out, since the mask would cut off the spread. */
gboolean tg_is_cut_out(const TgFilter *filter, GimpDrawable *drawable)
{
  return tg_parameter_for(&filter->list, TG_ROLE_EXPAND) && is_free_to_grow(drawable) &&
         gimp_drawable_has_alpha(drawable) && !gimp_layer_get_mask(GIMP_LAYER(drawable)) &&
         !fills_canvas(drawable);
}

static gboolean grows(const TgFilter *filter, const void *settings)
{
  TgFootprint footprint = filter->footprint(settings);
  return footprint.growth_x > 0 || footprint.growth_y > 0;
}

/* Other settings, such as `keep-alpha`, may leave nothing to spread. */
static void spread_if_possible(const TgFilter *filter, void *settings)
{
  g_autofree void *spreading = g_memdup2(settings, filter->list.settings_size);
  override(filter, spreading, TG_ROLE_BOUNDARY, TG_BOUNDARY_ZERO);
  override(filter, spreading, TG_ROLE_EXPAND, TRUE);
  if (grows(filter, spreading))
    memcpy(settings, spreading, filter->list.settings_size);
}

void *tg_settings_for_drawable(const TgApplication *application, GimpDrawable *drawable)
{
  const TgFilter *filter = application->filter;
  void *settings = g_memdup2(application->settings, filter->list.settings_size);
  if (!gimp_item_is_layer(GIMP_ITEM(drawable)))
    override(filter, settings, TG_ROLE_SPACE, TG_SPACE_STORED);
  if (!is_free_to_grow(drawable))
    override(filter, settings, TG_ROLE_EXPAND, FALSE);
  if (application->spreads_cut_outs && tg_is_cut_out(filter, drawable))
    spread_if_possible(filter, settings);
  /* The selection becomes the new layer's opacity (new-layer.c), which has to weight the colors
   * without being blurred itself. */
  if (application->as_layer && application->within_selection && tg_has_selection(drawable))
    override(filter, settings, TG_ROLE_KEEP_ALPHA, TRUE);
  return settings;
}

gboolean tg_application_grows(const TgApplication *application, GimpDrawable *drawable)
{
  g_autofree void *settings = tg_settings_for_drawable(application, drawable);
  return grows(application->filter, settings);
}

gboolean tg_some_cut_out_spreads(const TgApplication *application, GimpDrawable **drawables)
{
  for (; application->spreads_cut_outs && *drawables; drawables++)
    if (tg_is_cut_out(application->filter, *drawables) &&
        tg_application_grows(application, *drawables))
      return TRUE;
  return FALSE;
}
