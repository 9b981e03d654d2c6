#include "drawables.h"

#include "errors.h"
#include "module.h"
#include "ui/snapshot.h"

#include <gmodule.h>

#define THUMBNAIL_SIDE 512

gboolean tg_refuse(GimpDrawable *drawable, const char *format, GError **error)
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

gboolean tg_is_in_image(GimpItem *item, GimpImage *image)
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
    if (!tg_is_in_image(GIMP_ITEM(*drawables), image))
      return tg_refuse(*drawables, _("Argument 'drawables' has “%s”, which is not in the image."),
                       error);
    if (gimp_drawable_is_indexed(*drawables))
      return tg_refuse(*drawables,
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

/* Calls a function of libgimp by name, so that a plug-in built for GIMP 3.0 can ask a later one.
 * Where there is no such function, the answer is no. */
static gboolean ask_about(GimpItem *item, const char *function)
{
  gboolean (*question)(GimpItem *item) = NULL;
  GModule *program = g_module_open(NULL, G_MODULE_BIND_LAZY);
  if (!program)
    return FALSE;
  gboolean is_so = g_module_symbol(program, function, (gpointer *)&question) && question(item);
  g_module_close(program);
  return is_so;
}

/* GIMP 3.2 draws such a layer from a linked file or a path, until it is rasterized. */
static gboolean is_link_or_vector(GimpItem *item)
{
  return (ask_about(item, "gimp_item_is_link_layer") ||
          ask_about(item, "gimp_item_is_vector_layer")) &&
         !ask_about(item, "gimp_rasterizable_is_rasterized");
}

gboolean tg_is_pixel_layer(GimpItem *item)
{
  return gimp_item_is_layer(item) && !gimp_item_is_group(item) && !gimp_item_is_text_layer(item) &&
         !is_link_or_vector(item);
}

gboolean tg_has_selection(GimpDrawable *drawable)
{
  GimpItem *item = GIMP_ITEM(drawable);
  return !gimp_item_is_selection(item) && !gimp_selection_is_empty(gimp_item_get_image(item));
}

gboolean tg_would_follow_an_effect(GimpDrawable *drawable)
{
  g_autofree GimpDrawableFilter **effects = gimp_drawable_get_filters(drawable);
  return effects && effects[0];
}

static gboolean check_module(GimpDrawable *drawable, GError **error)
{
  if (tg_gimp_has_module(drawable))
    return TRUE;
  g_auto(TgEffects) effects = tg_examine_effects(drawable);
  g_autofree char *format =
      g_strjoin(" ", _("“%s” cannot take an effect ('editable')."), effects.explanation,
                effects.can_turn_on ? _("See Filters > Blur > TrueGauss Effects.") : NULL, NULL);
  return tg_refuse(drawable, format, error);
}

static gboolean check_mergeable(GimpDrawable *drawable, GError **error)
{
  GimpItem *item = GIMP_ITEM(drawable);
  if (gimp_item_is_group(item))
    return tg_refuse(
        drawable, _("“%s” is a layer group, which takes a filter only as an effect ('editable')."),
        error);
  /* GIMP crashes when it merges any filter there. */
  if (gimp_image_floating_sel_attached_to(gimp_item_get_image(item)) == drawable &&
      tg_has_selection(drawable) && tg_gimp_has_module(drawable))
    return tg_refuse(
        drawable, _("“%s” lies under a floating selection. Anchor that first, or select nothing."),
        error);
  if (is_link_or_vector(item))
    return tg_refuse(drawable,
                     _("“%s” is a link or vector layer, which takes a filter only as an effect "
                       "('editable'). To change its pixels, rasterize it first."),
                     error);
  return TRUE;
}

gboolean tg_check_writable(GimpDrawable **drawables, gboolean editable, GError **error)
{
  for (; *drawables; drawables++) {
    GimpItem *item = GIMP_ITEM(*drawables);
    if (has_locked_pixels(item))
      return tg_refuse(*drawables, _("The pixels of “%s” are locked."), error);
    if (editable && !gimp_item_is_layer(item))
      return tg_refuse(*drawables,
                       _("“%s” is a mask or channel, which cannot take an effect ('editable')."),
                       error);
    if (!(editable ? check_module : check_mergeable)(*drawables, error))
      return FALSE;
  }
  return TRUE;
}

gboolean tg_is_in_locked_group(GimpItem *item)
{
  while ((item = gimp_item_get_parent(item)))
    if (gimp_item_get_lock_content(item) || gimp_item_get_lock_position(item))
      return TRUE;
  return FALSE;
}

gboolean tg_check_copyable(GimpDrawable **drawables, gboolean editable, GError **error)
{
  for (; *drawables; drawables++) {
    GimpItem *item = GIMP_ITEM(*drawables);
    if (!gimp_item_is_layer(item))
      return tg_refuse(*drawables,
                       _("“%s” is a mask or channel, which cannot be filtered onto a new layer "
                         "('as-layer')."),
                       error);
    if (gimp_image_get_floating_sel(gimp_item_get_image(item)))
      return tg_refuse(*drawables,
                       _("“%s” cannot be filtered onto a new layer ('as-layer') while there is a "
                         "floating selection. Anchor that first."),
                       error);
    if (gimp_layer_get_mode(GIMP_LAYER(item)) == GIMP_LAYER_MODE_PASS_THROUGH)
      return tg_refuse(
          *drawables,
          _("“%s” is a pass-through group, which has no picture of its own to put on a "
            "new layer ('as-layer')."),
          error);
    if (tg_is_in_locked_group(item))
      return tg_refuse(*drawables,
                       _("“%s” is in a locked group, which takes no new layer ('as-layer')."),
                       error);
    if (editable && !check_module(*drawables, error))
      return FALSE;
  }
  return TRUE;
}

/* GIMP counts no changes for us, but a thumbnail shows all but the faintest. That of a group or of
 * a layer with effects would take as long as rendering them. */
static guint checksum_of_pixels(GimpDrawable *drawable)
{
  GimpItem *item = GIMP_ITEM(drawable);
  if (!tg_gimp_has_windows() || gimp_item_is_group(item) ||
      (gimp_item_is_layer(item) && tg_has_effects(GIMP_LAYER(item))))
    return 0;
  int width, height, size;
  g_autoptr(GBytes) thumbnail = gimp_drawable_get_thumbnail_data(
      drawable, THUMBNAIL_SIDE, THUMBNAIL_SIDE, &width, &height, &size);
  return thumbnail ? g_bytes_hash(thumbnail) : 0;
}

TgDrawableState tg_drawable_state(GimpDrawable *drawable, gboolean uses_selection)
{
  TgDrawableState state = {drawable,
                           uses_selection,
                           gimp_drawable_get_format(drawable),
                           .bounds = tg_drawable_bounds(drawable),
                           .is_locked = has_locked_pixels(GIMP_ITEM(drawable)),
                           .checksum = checksum_of_pixels(drawable)};
  gimp_drawable_get_offsets(drawable, &state.bounds.x, &state.bounds.y);
  GeglRectangle area;
  if (uses_selection &&
      gimp_drawable_mask_intersect(drawable, &area.x, &area.y, &area.width, &area.height))
    state.selected = area;
  return state;
}

gboolean tg_check_unchanged(const TgDrawableState *before, GError **error)
{
  GimpItem *item = GIMP_ITEM(before->drawable);
  if (gimp_item_is_valid(item) && tg_is_in_image(item, gimp_item_get_image(item))) {
    TgDrawableState now = tg_drawable_state(before->drawable, before->uses_selection);
    if (now.format == before->format && now.is_locked == before->is_locked &&
        now.checksum == before->checksum && gegl_rectangle_equal(&now.bounds, &before->bounds) &&
        gegl_rectangle_equal(&now.selected, &before->selected))
      return TRUE;
  }
  g_set_error_literal(error, TG_PROCEDURE_ERROR, GIMP_PDB_EXECUTION_ERROR,
                      _("The filter was not applied, because the layer or the selection was "
                        "changed meanwhile."));
  return FALSE;
}

GeglBuffer *tg_load_area(GimpDrawable *drawable, const GeglRectangle *area, TgProgress progress)
{
  g_autoptr(GeglBuffer) remote = gimp_drawable_get_buffer(drawable);
  GeglBuffer *local = gegl_buffer_new(area, gegl_buffer_get_format(remote));
  tg_copy_with_progress(remote, local, area, progress);
  return local;
}

void tg_discard_item(GimpItem *item, GimpImage *image)
{
  if (gimp_image_is_valid(image))
    gimp_item_delete(item);
}

/* GIMP's histogram is of the selected pixels. A dialog asks at every change, so the answer is kept
 * with the drawable. */
static gboolean is_opaque_where_selected(GimpDrawable *drawable)
{
  static const char key[] = "truegauss-translucent-pixels";
  double *translucent = g_object_get_data(G_OBJECT(drawable), key);
  if (!translucent) {
    double mean, deviation, median, pixels, share;
    translucent = g_new0(double, 1);
    if (gimp_drawable_has_alpha(drawable))
      gimp_drawable_histogram(drawable, GIMP_HISTOGRAM_ALPHA, 0, 254.0 / 255, &mean, &deviation,
                              &median, &pixels, translucent, &share);
    g_object_set_data_full(G_OBJECT(drawable), key, translucent, g_free);
  }
  return *translucent < 1;
}

gboolean tg_copies_would_cover(GimpDrawable **drawables)
{
  for (; *drawables; drawables++) {
    if (!tg_is_pixel_layer(GIMP_ITEM(*drawables)))
      return FALSE;
    GimpLayer *layer = GIMP_LAYER(*drawables);
    GimpLayerMode mode = gimp_layer_get_mode(layer);
    if ((mode != GIMP_LAYER_MODE_NORMAL && mode != GIMP_LAYER_MODE_NORMAL_LEGACY) ||
        gimp_layer_get_opacity(layer) < 100 || gimp_layer_get_mask(layer) ||
        !is_opaque_where_selected(*drawables))
      return FALSE;
  }
  return TRUE;
}
