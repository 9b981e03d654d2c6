#include "original.h"

#include "ui/snapshot.h"

static TgOriginal read_plain(GimpLayer *layer)
{
  TgOriginal original = {layer, tg_copy_of_pixels(GIMP_DRAWABLE(layer)),
                         .mask = gimp_layer_get_mask(layer)};
  gimp_drawable_get_offsets(GIMP_DRAWABLE(layer), &original.x, &original.y);
  return original;
}

static GeglBufferIterator *iterate_alpha(GeglBuffer *pixels)
{
  return gegl_buffer_iterator_new(pixels, NULL, 0, babl_format("A float"), GEGL_ACCESS_READ,
                                  GEGL_ABYSS_NONE, 1);
}

/* Grows `bounds` to hold all that is not transparent. */
static void include_visible(GeglBuffer *pixels, GeglRectangle *bounds)
{
  GeglBufferIterator *at = iterate_alpha(pixels);
  while (gegl_buffer_iterator_next(at)) {
    const GeglRectangle *part = &at->items[0].roi;
    for (int i = 0; i < at->length && !gegl_rectangle_contains(bounds, part); i++)
      if (((const float *)at->items[0].data)[i] > 0)
        gegl_rectangle_bounding_box(
            bounds, bounds,
            GEGL_RECTANGLE(part->x + i % part->width, part->y + i / part->width, 1, 1));
  }
}

/* Reads the layer with its effects, including what they spread past its bounds. */
static TgOriginal read_as_shown(GimpLayer *layer)
{
  GimpDrawable *drawable = GIMP_DRAWABLE(layer);
  GimpImage *image = gimp_item_get_image(GIMP_ITEM(layer));
  GeglRectangle part = {0, 0, gimp_drawable_get_width(drawable),
                        gimp_drawable_get_height(drawable)};
  GeglRectangle canvas = {0, 0, gimp_image_get_width(image), gimp_image_get_height(image)};
  gimp_drawable_get_offsets(drawable, &part.x, &part.y);
  gegl_rectangle_bounding_box(&canvas, &canvas, &part);

  g_autoptr(GeglBuffer) whole = tg_snapshot(layer, &canvas, FALSE);
  part.x -= canvas.x;
  part.y -= canvas.y;
  include_visible(whole, &part);
  TgOriginal original = {
      layer,
      gegl_buffer_new(GEGL_RECTANGLE(0, 0, part.width, part.height), gegl_buffer_get_format(whole)),
      canvas.x + part.x, canvas.y + part.y, NULL};
  gegl_buffer_copy(whole, &part, GEGL_ABYSS_NONE, original.pixels,
                   gegl_buffer_get_extent(original.pixels));
  return original;
}

TgOriginal tg_original_read(GimpLayer *layer)
{
  return tg_has_effects(layer) || gimp_item_is_group(GIMP_ITEM(layer)) ? read_as_shown(layer)
                                                                       : read_plain(layer);
}

gboolean tg_original_is_translucent(const TgOriginal *original)
{
  if (!babl_format_has_alpha(gegl_buffer_get_format(original->pixels)))
    return FALSE;
  GeglBufferIterator *at = iterate_alpha(original->pixels);
  while (gegl_buffer_iterator_next(at)) {
    for (int i = 0; i < at->length; i++) {
      if (((const float *)at->items[0].data)[i] < 1) {
        gegl_buffer_iterator_stop(at);
        return TRUE;
      }
    }
  }
  return FALSE;
}

void tg_fill_drawable(GimpDrawable *drawable, GeglBuffer *pixels)
{
  g_autoptr(GeglBuffer) buffer = gimp_drawable_get_buffer(drawable);
  gegl_buffer_copy(pixels, NULL, GEGL_ABYSS_NONE, buffer, NULL);
  gegl_buffer_flush(buffer);
}

static void copy_mask(const TgOriginal *original, GimpLayer *group)
{
  g_autoptr(GeglBuffer) pixels = gimp_drawable_get_buffer(GIMP_DRAWABLE(original->mask));
  GimpLayerMask *mask = gimp_layer_create_mask(group, GIMP_ADD_MASK_WHITE);
  tg_fill_drawable(GIMP_DRAWABLE(mask), pixels);
  gimp_layer_add_mask(group, mask);
  gimp_layer_set_apply_mask(group, gimp_layer_get_apply_mask(original->layer));
  gimp_layer_set_edit_mask(group, FALSE);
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

void tg_original_hand_over(const TgOriginal *original, GimpLayer *group, gboolean is_translucent)
{
  GimpLayer *layer = original->layer;
  GimpLayerMode mode = gimp_layer_get_mode(layer);
  gimp_layer_set_opacity(group, gimp_layer_get_opacity(layer));
  /* In a pass-through group the bands would blend with the layers below it. */
  if (mode != GIMP_LAYER_MODE_PASS_THROUGH) {
    gimp_layer_set_mode(group, mode);
    gimp_layer_set_composite_mode(group, gimp_layer_get_composite_mode(layer));
    gimp_layer_set_composite_space(group, gimp_layer_get_composite_space(layer));
    gimp_layer_set_blend_space(group, gimp_layer_get_blend_space(layer));
  }
  if (original->mask)
    copy_mask(original, group);

  gboolean is_normal = mode == GIMP_LAYER_MODE_NORMAL || mode == GIMP_LAYER_MODE_NORMAL_LEGACY;
  if (!is_normal || gimp_layer_get_opacity(layer) < 100 || original->mask || is_translucent)
    hide(GIMP_ITEM(layer));
}
