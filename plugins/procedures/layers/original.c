#include "original.h"

#include "../drawables.h"
#include "ui/snapshot.h"

/* The part of the progress of reading that copying takes. Looking at the opacity takes the rest. */
#define COPYING_SHARE 0.8

static gboolean has_normal_mode(GimpLayer *layer)
{
  GimpLayerMode mode = gimp_layer_get_mode(layer);
  return mode == GIMP_LAYER_MODE_NORMAL || mode == GIMP_LAYER_MODE_NORMAL_LEGACY;
}

/* Whether the layer looks the same in a pass-through group as in a Normal one, which is laid over
 * its backdrop in linear light. */
static gboolean ignores_passing_through(GimpLayer *layer)
{
  GimpLayerCompositeMode composite = gimp_layer_get_composite_mode(layer);
  if (!has_normal_mode(layer) ||
      (composite != GIMP_LAYER_COMPOSITE_AUTO && composite != GIMP_LAYER_COMPOSITE_UNION))
    return FALSE;
  GimpLayerColorSpace space = gimp_layer_get_composite_space(layer);
  gboolean is_linear =
      gimp_layer_get_mode(layer) == GIMP_LAYER_MODE_NORMAL &&
      (space == GIMP_LAYER_COLOR_SPACE_AUTO || space == GIMP_LAYER_COLOR_SPACE_RGB_LINEAR);
  gboolean is_opaque = !gimp_drawable_has_alpha(GIMP_DRAWABLE(layer)) &&
                       gimp_layer_get_opacity(layer) == 100 && !gimp_layer_get_mask(layer) &&
                       !tg_has_effects(layer);
  return is_linear || is_opaque;
}

static gboolean is_pass_through(GimpLayer *layer)
{
  return gimp_layer_get_mode(layer) == GIMP_LAYER_MODE_PASS_THROUGH;
}

/* The effects of a pass-through group filter the backdrop too. */
static gboolean acts_on_backdrop(GimpLayer *pass_through)
{
  g_autoptr(GList) pending = g_list_append(NULL, pass_through);
  for (GList *at = pending; at; at = at->next) {
    if (at != pending && !gimp_item_get_visible(at->data))
      continue;
    if (is_pass_through(at->data) && !tg_has_effects(at->data))
      pending = g_list_concat(pending, gimp_item_list_children(at->data));
    else if (!ignores_passing_through(at->data))
      return TRUE;
  }
  return FALSE;
}

gboolean tg_check_original(GimpLayer *layer, GError **error)
{
  GimpDrawable *drawable = GIMP_DRAWABLE(layer);
  if (gimp_image_get_floating_sel(gimp_item_get_image(GIMP_ITEM(layer))))
    return tg_refuse(drawable, _("Anchor the floating selection first, or make it a layer."),
                     error);
  if (tg_is_in_locked_group(GIMP_ITEM(layer)))
    return tg_refuse(drawable, _("“%s” is in a locked group, which takes no new layers."), error);
  if (is_pass_through(layer) && acts_on_backdrop(layer))
    return tg_refuse(drawable,
                     _("“%s” is a pass-through group whose look depends on the layers below it. "
                       "Give it another mode, or split a layer made by Layer > New from Visible."),
                     error);
  return TRUE;
}

static GeglRectangle place_on_canvas(GimpLayer *layer)
{
  GeglRectangle place = tg_drawable_bounds(GIMP_DRAWABLE(layer));
  gimp_drawable_get_offsets(GIMP_DRAWABLE(layer), &place.x, &place.y);
  return place;
}

TgOriginal tg_original_open(GimpLayer *layer)
{
  GeglRectangle area = place_on_canvas(layer);
  if (!tg_has_effects(layer) && !gimp_item_is_group(GIMP_ITEM(layer)))
    return (TgOriginal){layer, NULL, area.x, area.y, .mask = gimp_layer_get_mask(layer)};
  /* Effects may spread past the layer's bounds. */
  GimpImage *image = gimp_item_get_image(GIMP_ITEM(layer));
  gegl_rectangle_bounding_box(
      &area, &area,
      GEGL_RECTANGLE(0, 0, gimp_image_get_width(image), gimp_image_get_height(image)));
  return (TgOriginal){layer, tg_layer_as_shown(layer, &area), area.x, .y = area.y};
}

/* Goes to the next tile of an iteration over the opacity of all the pixels. */
static gboolean next(GeglBufferIterator *at, GeglBuffer *pixels, TgProgress progress)
{
  return gegl_buffer_iterator_next(at) &&
         tg_show_progress(&progress, (double)at->items[0].roi.y / gegl_buffer_get_height(pixels));
}

static GeglBufferIterator *iterate_alpha(GeglBuffer *pixels)
{
  return gegl_buffer_iterator_new(pixels, NULL, 0, babl_format("A float"), GEGL_ACCESS_READ,
                                  GEGL_ABYSS_NONE, 1);
}

/* Crops the pixels to `part` and all else that is not transparent. */
static void crop_to_visible(TgOriginal *self, GeglRectangle part, TgProgress progress)
{
  g_autoptr(GeglBuffer) whole = self->pixels;
  GeglBufferIterator *at = iterate_alpha(whole);
  while (next(at, whole, progress)) {
    const GeglRectangle *tile = &at->items[0].roi;
    for (int i = 0; i < at->length && !gegl_rectangle_contains(&part, tile); i++)
      if (((const float *)at->items[0].data)[i] > 0)
        gegl_rectangle_bounding_box(
            &part, &part,
            GEGL_RECTANGLE(tile->x + i % tile->width, tile->y + i / tile->width, 1, 1));
  }
  GeglRectangle cropped = {0, 0, part.width, part.height};
  self->pixels = gegl_buffer_new(&cropped, gegl_buffer_get_format(whole));
  gegl_buffer_copy(whole, &part, GEGL_ABYSS_NONE, self->pixels, &cropped);
  self->x += part.x;
  self->y += part.y;
}

static gboolean has_translucent_pixel(GeglBuffer *pixels, TgProgress progress)
{
  if (!babl_format_has_alpha(gegl_buffer_get_format(pixels)))
    return FALSE;
  GeglBufferIterator *at = iterate_alpha(pixels);
  while (next(at, pixels, progress)) {
    for (int i = 0; i < at->length; i++) {
      if (((const float *)at->items[0].data)[i] < 1) {
        gegl_buffer_iterator_stop(at);
        return TRUE;
      }
    }
  }
  return FALSE;
}

void tg_original_read(TgOriginal *original, TgProgress progress)
{
  GimpImage *image = gimp_item_get_image(GIMP_ITEM(original->layer));
  GeglRectangle own = place_on_canvas(original->layer);
  GimpDrawable *drawable = GIMP_DRAWABLE(original->shown ? original->shown : original->layer);
  GeglRectangle all = tg_drawable_bounds(drawable);
  original->pixels = tg_load_area(drawable, &all, tg_progress_part(progress, 0, COPYING_SHARE));
  progress = tg_progress_part(progress, COPYING_SHARE, 1);
  if (original->shown) {
    tg_discard_item(GIMP_ITEM(g_steal_pointer(&original->shown)), image);
    own.x -= original->x;
    own.y -= original->y;
    crop_to_visible(original, own, tg_progress_part(progress, 0, 0.5));
    progress = tg_progress_part(progress, 0.5, 1);
  }
  original->is_translucent = has_translucent_pixel(original->pixels, progress);
}

GimpLayerMask *tg_original_copy_mask(const TgOriginal *original, TgProgress progress)
{
  GimpLayerMask *mask = gimp_layer_create_mask(original->layer, GIMP_ADD_MASK_WHITE);
  g_autoptr(GeglBuffer) from = gimp_drawable_get_buffer(GIMP_DRAWABLE(original->mask));
  g_autoptr(GeglBuffer) to = gimp_drawable_get_buffer(GIMP_DRAWABLE(mask));
  tg_send_with_progress(from, to, gegl_buffer_get_extent(to), progress);
  return mask;
}

GimpLayer *tg_original_group_new(const TgOriginal *original, const char *name)
{
  GimpLayer *layer = original->layer;
  GimpLayer *group = GIMP_LAYER(gimp_group_layer_new(gimp_item_get_image(GIMP_ITEM(layer)), name));
  gimp_layer_set_opacity(group, gimp_layer_get_opacity(layer));
  /* In a pass-through group the bands would blend with the layers below it. */
  if (!is_pass_through(layer)) {
    gimp_layer_set_mode(group, gimp_layer_get_mode(layer));
    gimp_layer_set_composite_mode(group, gimp_layer_get_composite_mode(layer));
    gimp_layer_set_composite_space(group, gimp_layer_get_composite_space(layer));
    gimp_layer_set_blend_space(group, gimp_layer_get_blend_space(layer));
  }
  return group;
}

/* While the visibility is locked, GIMP ignores a change of it and reports success. */
static void hide(GimpItem *item)
{
  gboolean is_locked = gimp_item_get_lock_visibility(item);
  if (is_locked)
    gimp_item_set_lock_visibility(item, FALSE);
  gimp_item_set_visible(item, FALSE);
  if (is_locked)
    gimp_item_set_lock_visibility(item, TRUE);
}

void tg_original_hide_under(const TgOriginal *original, gboolean is_translucent)
{
  GimpLayer *layer = original->layer;
  if (!has_normal_mode(layer) || gimp_layer_get_opacity(layer) < 100 || original->mask ||
      is_translucent)
    hide(GIMP_ITEM(layer));
}
