#include "new-layer.h"

#include "drawables.h"
#include "selection.h"
#include "ui/snapshot.h"

/* Less than any selected pixel has, at any precision that a mask is made in. */
#define LEAST_SELECTED 1e-6

/* Returns a layer of pixels that looks like the task's layer within `frame`. It is not yet in the
 * image. */
static GimpLayer *copy_of(const TgTask *task, const GeglRectangle *frame)
{
  GimpLayer *layer = GIMP_LAYER(task->drawable);
  if (tg_is_pixel_layer(GIMP_ITEM(layer)) && !tg_has_effects(layer))
    return gimp_layer_copy(layer);

  GimpLayer *copy = tg_layer_as_shown(layer, frame);
  gimp_layer_set_offsets(copy, frame->x, frame->y);
  gimp_layer_set_opacity(copy, gimp_layer_get_opacity(layer));
  gimp_layer_set_mode(copy, gimp_layer_get_mode(layer));
  return copy;
}

static void crop_to(GimpLayer *layer, const GeglRectangle *frame)
{
  int x, y;
  gimp_drawable_get_offsets(GIMP_DRAWABLE(layer), &x, &y);
  gimp_layer_resize(layer, frame->width, frame->height, x - frame->x, y - frame->y);
}

/* The part of the drawable that is copied. */
static GeglRectangle frame_of(const TgTask *task)
{
  GeglRectangle all = {0, 0, gimp_drawable_get_width(task->drawable),
                       gimp_drawable_get_height(task->drawable)};
  return task->filter->follows_layer ? all : task->input;
}

static GimpLayer *insert_copy(const TgTask *task)
{
  GimpItem *original = GIMP_ITEM(task->drawable);
  GimpImage *image = gimp_item_get_image(original);
  GeglRectangle frame = frame_of(task);
  int x, y;
  gimp_drawable_get_offsets(task->drawable, &x, &y);
  frame.x += x;
  frame.y += y;

  GimpLayer *copy = copy_of(task, &frame);
  g_autofree char *original_name = gimp_item_get_name(original);
  /* Translators: the name of a new layer, from those of its original and of a filter. */
  g_autofree char *name = g_strdup_printf(_("%s: %s"), original_name, _(task->filter->title));
  gimp_item_set_name(GIMP_ITEM(copy), name);
  gimp_item_set_visible(GIMP_ITEM(copy), gimp_item_get_visible(original));
  gimp_item_set_lock_content(GIMP_ITEM(copy), FALSE);
  gimp_item_set_lock_position(GIMP_ITEM(copy), FALSE);
  gimp_layer_set_lock_alpha(copy, FALSE);
  gimp_image_insert_layer(image, copy, GIMP_LAYER(gimp_item_get_parent(original)),
                          gimp_image_get_item_position(image, original));
  crop_to(copy, &frame);
  return copy;
}

/* What the layer's own mask hides stays hidden. */
static void mask_by(GimpLayer *layer, GimpChannel *selection)
{
  GimpImage *image = gimp_item_get_image(GIMP_ITEM(layer));
  GimpLayerMask *own = gimp_layer_get_mask(layer);
  tg_select_by(GIMP_CHANNEL_OP_REPLACE, selection);
  if (own && gimp_layer_get_apply_mask(layer))
    tg_select_by(GIMP_CHANNEL_OP_INTERSECT, GIMP_CHANNEL(own));
  if (own)
    gimp_layer_remove_mask(layer, GIMP_MASK_DISCARD);
  gimp_layer_add_mask(layer, gimp_layer_create_mask(layer, GIMP_ADD_MASK_SELECTION));
  gimp_selection_none(image);
}

/* For `within-selection`. An effect cannot read a mask, but opacity weights its colors in the same
 * way. The layer gets a new mask that is all or nothing, since a soft edge would otherwise fade
 * twice. */
static void turn_mask_into_opacity(GimpLayer *layer)
{
  gimp_layer_add_alpha(layer);
  gimp_layer_remove_mask(layer, GIMP_MASK_APPLY);
  GimpLayerMask *outline = gimp_layer_create_mask(layer, GIMP_ADD_MASK_ALPHA);
  gimp_layer_add_mask(layer, outline);
  GimpDrawableFilter *threshold =
      gimp_drawable_filter_new(GIMP_DRAWABLE(outline), "gimp:threshold", NULL);
  g_object_set(gimp_drawable_filter_get_config(threshold), "low", LEAST_SELECTED, NULL);
  gimp_drawable_merge_filter(GIMP_DRAWABLE(outline), threshold);
}

GimpLayer *tg_filter_onto_new_layer(const TgTask *task, GimpChannel *selection, double from,
                                    double to, GError **error)
{
  GimpLayer *copy = insert_copy(task);
  if (selection)
    mask_by(copy, selection);
  if (task->weighted)
    turn_mask_into_opacity(copy);
  if (gimp_layer_get_mask(copy))
    gimp_layer_set_edit_mask(copy, FALSE);
  gimp_layer_set_lock_alpha(copy, gimp_layer_get_lock_alpha(GIMP_LAYER(task->drawable)));

  GeglRectangle frame = frame_of(task);
  TgTask on_copy = {task->filter,
                    task->settings,
                    GIMP_DRAWABLE(copy),
                    .selected = {0, 0, frame.width, frame.height},
                    .input = {task->input.x - frame.x, task->input.y - frame.y, task->input.width,
                              task->input.height},
                    .editable = task->editable,
                    .map = task->map,
                    .map_x = task->map_x + frame.x,
                    .map_y = task->map_y + frame.y};
  if (tg_task_run(&on_copy, from, to, error))
    return copy;
  gimp_image_remove_layer(gimp_item_get_image(GIMP_ITEM(copy)), copy);
  return NULL;
}
