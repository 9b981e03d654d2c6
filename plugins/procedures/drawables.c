#include "drawables.h"

#include "errors.h"
#include "operations/status.h"

/* `format` has one %s, for the drawable's name. */
static gboolean refuse(GimpDrawable *drawable, const char *format, GError **error)
{
  g_autofree char *name = gimp_item_get_name(GIMP_ITEM(drawable));
  g_autoptr(GString) message = g_string_new(format);
  g_string_replace(message, "%s", name, 1);
  g_set_error_literal(error, TG_PROCEDURE_ERROR, GIMP_PDB_CALLING_ERROR, message->str);
  return FALSE;
}

/* The layer of a mask, or the group around a layer. */
static GimpItem *owner_of(GimpItem *item)
{
  return gimp_item_is_layer_mask(item) ? GIMP_ITEM(gimp_layer_from_mask(GIMP_LAYER_MASK(item)))
                                       : gimp_item_get_parent(item);
}

static gboolean is_in_image(GimpItem *item, GimpImage *image)
{
  if (item && gimp_item_is_layer_mask(item))
    item = owner_of(item);
  if (!item || gimp_item_get_image(item) != image)
    return FALSE;
  if (gimp_item_is_selection(item) || gimp_item_get_parent(item))
    return TRUE;
  g_autoptr(GList) siblings =
      gimp_item_is_layer(item) ? gimp_image_list_layers(image) : gimp_image_list_channels(image);
  return g_list_find(siblings, item) != NULL;
}

gboolean tg_check_drawables(GimpImage *image, GimpDrawable **drawables, GError **error)
{
  if (!drawables || !drawables[0]) {
    g_set_error_literal(error, TG_PROCEDURE_ERROR, GIMP_PDB_CALLING_ERROR,
                        _("Argument 'drawables' is empty: there is nothing to filter."));
    return FALSE;
  }
  for (; *drawables; drawables++) {
    if (!is_in_image(GIMP_ITEM(*drawables), image))
      return refuse(*drawables, _("Argument 'drawables' has “%s”, which is not in the image."),
                    error);
    if (gimp_drawable_is_indexed(*drawables))
      return refuse(*drawables,
                    _("“%s” has indexed colors. Convert the image to RGB or grayscale first."),
                    error);
  }
  return TRUE;
}

static gboolean has_locked_pixels(GimpItem *item)
{
  for (; item; item = owner_of(item))
    if (gimp_item_get_lock_content(item))
      return TRUE;
  return FALSE;
}

gboolean tg_gimp_has_module(GimpDrawable *any)
{
  static gboolean is_known, has_module;
  if (!is_known) {
    GimpPDBErrorHandler handler = gimp_plug_in_get_pdb_error_handler(gimp_get_plug_in());
    gimp_plug_in_set_pdb_error_handler(gimp_get_plug_in(), GIMP_PDB_ERROR_HANDLER_PLUGIN);
    GimpDrawableFilter *probe = gimp_drawable_filter_new(any, TG_STATUS_OPERATION, NULL);
    gimp_plug_in_set_pdb_error_handler(gimp_get_plug_in(), handler);
    is_known = TRUE;
    has_module = probe != NULL;
    if (probe)
      gimp_drawable_filter_delete(probe);
  }
  return has_module;
}

gboolean tg_check_writable(GimpDrawable **drawables, gboolean editable, GError **error)
{
  for (; *drawables; drawables++) {
    GimpItem *item = GIMP_ITEM(*drawables);
    if (has_locked_pixels(item))
      return refuse(*drawables, _("The pixels of “%s” are locked."), error);
    if (!editable && gimp_item_is_group(item))
      return refuse(
          *drawables,
          _("“%s” is a layer group, which takes a filter only as an effect ('editable')."), error);
    if (editable && !gimp_item_is_layer(item))
      return refuse(*drawables,
                    _("“%s” is a mask or channel, which cannot take an effect ('editable')."),
                    error);
    if (editable && !tg_gimp_has_module(*drawables))
      return refuse(*drawables,
                    _("“%s” cannot take an effect ('editable'), because GIMP has not loaded "
                      "TrueGauss’s GEGL module. Only the plug-in is installed."),
                    error);
  }
  return TRUE;
}

TgSpace tg_stored_space(GimpDrawable *drawable)
{
  BablModelFlag flags = babl_get_model_flags(gimp_drawable_get_format(drawable));
  return flags & BABL_MODEL_FLAG_LINEAR ? TG_SPACE_LINEAR : TG_SPACE_PERCEPTUAL;
}
