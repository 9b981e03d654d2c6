#include "snapshot.h"

GeglRectangle tg_drawable_bounds(GimpDrawable *drawable)
{
  return (GeglRectangle){0, 0, gimp_drawable_get_width(drawable),
                         gimp_drawable_get_height(drawable)};
}

GeglBuffer *tg_copy_of_pixels(GimpDrawable *drawable)
{
  g_autoptr(GeglBuffer) remote = gimp_drawable_get_buffer(drawable);
  GeglBuffer *local =
      gegl_buffer_new(gegl_buffer_get_extent(remote), gegl_buffer_get_format(remote));
  gegl_buffer_copy(remote, NULL, GEGL_ABYSS_NONE, local, NULL);
  return local;
}

static void remove_effects_and_mask(GimpLayer *layer)
{
  g_autofree GimpDrawableFilter **effects = gimp_drawable_get_filters(GIMP_DRAWABLE(layer));
  for (GimpDrawableFilter **effect = effects; effect && *effect; effect++)
    gimp_drawable_filter_delete(*effect);
  if (gimp_layer_get_mask(layer))
    gimp_layer_remove_mask(layer, GIMP_MASK_DISCARD);
}

GimpImage *tg_scratch_image_new(GimpImage *like)
{
  GimpImage *image =
      gimp_image_new_with_precision(gimp_image_get_width(like), gimp_image_get_height(like),
                                    gimp_image_get_base_type(like), gimp_image_get_precision(like));
  gimp_image_undo_disable(image);
  g_autoptr(GimpColorProfile) profile = gimp_image_get_color_profile(like);
  if (profile)
    gimp_image_set_color_profile(image, profile);
  return image;
}

/* An image with only a copy of the layer. */
static GimpImage *isolate(GimpLayer *layer, const GeglRectangle *area, gboolean bare)
{
  GimpImage *alone = tg_scratch_image_new(gimp_item_get_image(GIMP_ITEM(layer)));
  GimpLayer *copy = gimp_layer_new_from_drawable(GIMP_DRAWABLE(layer), alone);
  gimp_image_insert_layer(alone, copy, NULL, 0);
  gimp_item_set_lock_visibility(GIMP_ITEM(copy), FALSE);
  gimp_item_set_visible(GIMP_ITEM(copy), TRUE);
  gimp_layer_set_mode(copy, GIMP_LAYER_MODE_NORMAL);
  gimp_layer_set_opacity(copy, 100);
  if (bare)
    remove_effects_and_mask(copy);
  gimp_image_resize(alone, area->width, area->height, -area->x, -area->y);
  return alone;
}

GeglBuffer *tg_snapshot(GimpLayer *layer, const GeglRectangle *area, gboolean bare)
{
  GimpImage *alone = isolate(layer, area, bare);
  GimpLayer *shown = gimp_layer_new_from_visible(alone, alone, NULL);
  gimp_image_insert_layer(alone, shown, NULL, 0);
  GeglBuffer *pixels = tg_copy_of_pixels(GIMP_DRAWABLE(shown));
  gimp_image_delete(alone);
  return pixels;
}

GimpLayer *tg_layer_as_shown(GimpLayer *layer, const GeglRectangle *area)
{
  GimpImage *alone = isolate(layer, area, FALSE);
  GimpLayer *shown =
      gimp_layer_new_from_visible(alone, gimp_item_get_image(GIMP_ITEM(layer)), NULL);
  gimp_image_delete(alone);
  return shown;
}

gboolean tg_has_effects(GimpLayer *layer)
{
  g_autofree GimpDrawableFilter **effects = gimp_drawable_get_filters(GIMP_DRAWABLE(layer));
  for (GimpDrawableFilter **effect = effects; effect && *effect; effect++)
    if (gimp_drawable_filter_get_visible(*effect))
      return TRUE;
  return FALSE;
}

static gboolean holds_effects(GimpItem *item)
{
  g_autoptr(GList) pending = gimp_item_is_group(item) ? gimp_item_list_children(item) : NULL;
  for (GList *at = pending; at; at = at->next) {
    if (tg_has_effects(at->data))
      return TRUE;
    if (gimp_item_is_group(at->data))
      pending = g_list_concat(pending, gimp_item_list_children(at->data));
  }
  return FALSE;
}

GeglBuffer *tg_snapshot_if_unreadable(GimpDrawable *drawable)
{
  if (!holds_effects(GIMP_ITEM(drawable)))
    return NULL;
  GeglRectangle area = tg_drawable_bounds(drawable);
  gimp_drawable_get_offsets(drawable, &area.x, &area.y);
  return tg_snapshot(GIMP_LAYER(drawable), &area, TRUE);
}
