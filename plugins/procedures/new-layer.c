#include "new-layer.h"

#include "drawables.h"
#include "in-gimp.h"
#include "in-plug-in.h"
#include "ui/snapshot.h"
#include "ui/source.h"

/* Less than any selected pixel has, at any precision that a mask is made in. */
#define LEAST_SELECTED 1e-6

/* The part of the progress bar that comes before the result is sent to GIMP. */
#define RENDERING_SHARE 0.8

/* Changes the selection by a channel or a layer's mask, whatever feathering a script has set. */
static void select_by(GimpImage *image, GimpChannelOps operation, GimpChannel *channel)
{
  int x, y;
  gimp_drawable_get_offsets(GIMP_DRAWABLE(channel), &x, &y);
  gimp_channel_combine_masks(GIMP_CHANNEL(gimp_image_get_selection(image)), channel, operation, x,
                             y);
}

/* The part of the drawable that is copied. */
static GeglRectangle copied_part(const TgTask *task)
{
  return task->filter->follows_layer ? tg_drawable_bounds(task->drawable) : task->input;
}

/* What the copy covers, in the drawable's coordinates. An effect grows by itself. */
static GeglRectangle frame_of(const TgTask *task)
{
  GeglRectangle frame = copied_part(task), area = tg_task_area(task);
  if (!task->editable)
    gegl_rectangle_bounding_box(&frame, &frame, &area);
  return frame;
}

static GeglRectangle on_canvas(GimpDrawable *drawable, GeglRectangle area)
{
  int x, y;
  gimp_drawable_get_offsets(drawable, &x, &y);
  return (GeglRectangle){area.x + x, area.y + y, area.width, area.height};
}

/* A layer of pixels in `scratch` that looks like the task's layer. */
static GimpLayer *copy_into(GimpImage *scratch, const TgTask *task, GimpLayer *shown)
{
  GimpLayer *original = GIMP_LAYER(task->drawable);
  GimpLayer *copy = gimp_layer_new_from_drawable(GIMP_DRAWABLE(shown ? shown : original), scratch);
  gimp_image_insert_layer(scratch, copy, NULL, 0);
  gimp_item_set_lock_content(GIMP_ITEM(copy), FALSE);
  gimp_item_set_lock_position(GIMP_ITEM(copy), FALSE);
  gimp_layer_set_lock_alpha(copy, FALSE);
  gimp_layer_set_opacity(copy, gimp_layer_get_opacity(original));
  if (shown)
    gimp_layer_set_mode(copy, gimp_layer_get_mode(original));
  /* Those that are left are hidden. */
  g_autofree GimpDrawableFilter **effects = gimp_drawable_get_filters(GIMP_DRAWABLE(copy));
  for (GimpDrawableFilter **effect = effects; effect && *effect; effect++)
    gimp_drawable_filter_delete(*effect);

  GeglRectangle frame = on_canvas(task->drawable, frame_of(task));
  int x, y;
  gimp_drawable_get_offsets(GIMP_DRAWABLE(copy), &x, &y);
  gimp_layer_resize(copy, frame.width, frame.height, x - frame.x, y - frame.y);
  return copy;
}

/* What the layer's own mask hides stays hidden. */
static void mask_by(GimpLayer *layer, GimpChannel *selection)
{
  GimpImage *image = gimp_item_get_image(GIMP_ITEM(layer));
  GimpLayerMask *own = gimp_layer_get_mask(layer);
  select_by(image, GIMP_CHANNEL_OP_REPLACE, selection);
  if (own && gimp_layer_get_apply_mask(layer))
    select_by(image, GIMP_CHANNEL_OP_INTERSECT, GIMP_CHANNEL(own));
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

/* It borrows the settings. */
static TgTask task_on_copy(const TgTask *task, GimpLayer *copy)
{
  GeglRectangle frame = frame_of(task), input = task->input;
  input.x -= frame.x;
  input.y -= frame.y;
  return (TgTask){task->filter,
                  task->settings,
                  GIMP_DRAWABLE(copy),
                  {0, 0, frame.width, frame.height},
                  input,
                  .editable = task->editable,
                  .as_layer = TRUE,
                  .map = task->map,
                  .map_x = task->map_x + frame.x,
                  .map_y = task->map_y + frame.y};
}

/* The scratch image has no selection, and gets the original's locks. */
static gboolean merge_in_scratch(const TgTask *task, GimpLayer *copy, GError **error)
{
  GimpImage *scratch = gimp_item_get_image(GIMP_ITEM(copy));
  gboolean locked[4], is_gray = gimp_drawable_is_gray(task->drawable);
  tg_find_locks(task->drawable, locked);
  for (int i = 0; i < (is_gray ? 1 : 3); i++)
    if (locked[i])
      gimp_image_set_component_active(scratch, is_gray ? GIMP_CHANNEL_GRAY : GIMP_CHANNEL_RED + i,
                                      FALSE);
  gimp_layer_set_lock_alpha(copy, locked[3]);
  TgTask on_copy = task_on_copy(task, copy);
  return tg_run_in_gimp(&on_copy, error);
}

/* GIMP crops, masks and filters only layers that are in an image, so that is done in a scratch
 * image. */
gboolean tg_prepare_new_layer(TgTask *task, gboolean merges, GError **error)
{
  GimpLayer *original = GIMP_LAYER(task->drawable), *shown = NULL;
  GimpImage *image = gimp_item_get_image(GIMP_ITEM(original));
  if (!tg_is_pixel_layer(GIMP_ITEM(original)) || tg_has_effects(original)) {
    GeglRectangle part = on_canvas(task->drawable, copied_part(task));
    shown = tg_layer_as_shown(original, &part);
    gimp_layer_set_offsets(shown, part.x, part.y);
  }
  GimpImage *scratch = tg_scratch_image_new(image);
  GimpLayer *masked = copy_into(scratch, task, shown);
  if (shown)
    gimp_item_delete(GIMP_ITEM(shown));
  if (tg_has_selection(task->drawable))
    mask_by(masked, GIMP_CHANNEL(gimp_image_get_selection(image)));
  if (task->weighted)
    turn_mask_into_opacity(masked);
  gboolean done = !merges || merge_in_scratch(task, masked, error);
  GimpLayer *copy = gimp_layer_new_from_drawable(GIMP_DRAWABLE(masked), image);
  task->uninserted = GIMP_DRAWABLE(copy);
  gimp_image_delete(scratch);

  g_autofree char *original_name = gimp_item_get_name(GIMP_ITEM(original));
  /* Translators: the name of a new layer, from those of its original and of a filter. */
  g_autofree char *name = g_strdup_printf(_("%s: %s"), original_name, _(task->filter->title));
  gimp_item_set_name(GIMP_ITEM(copy), name);
  gimp_item_set_visible(GIMP_ITEM(copy), gimp_item_get_visible(GIMP_ITEM(original)));
  gimp_layer_set_lock_alpha(copy, gimp_layer_get_lock_alpha(original));
  if (gimp_layer_get_mask(copy))
    gimp_layer_set_edit_mask(copy, FALSE);
  return done;
}

/* Gives `result` back the components that a filter has to spare. Both have one format. */
static void restore_locked(GimpDrawable *original, GeglBuffer *before, GeglBuffer *result)
{
  gboolean locked[4];
  tg_find_locks(original, locked);
  const Babl *format = gegl_buffer_get_format(result);
  int channels = babl_format_get_n_components(format);
  gsize pixel = babl_format_get_bytes_per_pixel(format), sample = pixel / channels;
  for (int c = 0; c < channels; c++) {
    if (!locked[c == channels - 1 && babl_format_has_alpha(format) ? 3 : c])
      continue;
    const GeglRectangle *area = gegl_buffer_get_extent(result);
    GeglBufferIterator *at =
        gegl_buffer_iterator_new(result, area, 0, NULL, GEGL_ACCESS_READWRITE, GEGL_ABYSS_NONE, 2);
    gegl_buffer_iterator_add(at, before, area, 0, format, GEGL_ACCESS_READ, GEGL_ABYSS_NONE);
    while (gegl_buffer_iterator_next(at))
      for (gsize i = c * sample; i < at->length * pixel; i += pixel)
        memcpy((char *)at->items[0].data + i, (char *)at->items[1].data + i, sample);
  }
}

gboolean tg_filter_new_layer(TgTask *task, TgProgress progress, GError **error)
{
  gegl_init(NULL, NULL);
  TgTask on_copy = task_on_copy(task, GIMP_LAYER(task->uninserted));
  /* The rest of the copy stays as it is. */
  on_copy.selected = on_copy.input;
  if (task->filter->footprint(task->settings).is_identity)
    return TRUE;
  GeglRectangle area = tg_task_area(&on_copy);
  g_autoptr(GeglBuffer) pixels = gimp_drawable_get_buffer(on_copy.drawable);
  g_autoptr(GeglBuffer) result = gegl_buffer_new(&area, gegl_buffer_get_format(pixels));
  if (!tg_render_in_plug_in(&on_copy, result, tg_progress_part(progress, 0, RENDERING_SHARE),
                            error))
    return FALSE;
  restore_locked(task->drawable, pixels, result);
  tg_send_with_progress(result, pixels, &area, tg_progress_part(progress, RENDERING_SHARE, 1));
  return TRUE;
}

/* GIMP makes the selection a new effect's own mask, so it is taken off for that one call. Its copy
 * stays out of the image, since undoing its insertion would select another channel. */
static void add_unmasked_effect(const TgTask *on_copy, GimpImage *image)
{
  GimpChannel *selection = gimp_selection_is_empty(image)
                               ? NULL
                               : gimp_channel_copy(GIMP_CHANNEL(gimp_image_get_selection(image)));
  if (selection)
    gimp_selection_none(image);
  tg_run_in_gimp(on_copy, NULL);
  if (selection) {
    select_by(image, GIMP_CHANNEL_OP_REPLACE, selection);
    gimp_item_delete(GIMP_ITEM(selection));
  }
}

GimpLayer *tg_insert_new_layer(TgTask *task)
{
  GimpLayer *copy = GIMP_LAYER(g_steal_pointer(&task->uninserted));
  GimpItem *original = GIMP_ITEM(task->drawable);
  GimpImage *image = gimp_item_get_image(original);
  TgTask on_copy = task_on_copy(task, copy);
  gimp_image_insert_layer(image, copy, GIMP_LAYER(gimp_item_get_parent(original)),
                          gimp_image_get_item_position(image, original));
  if (task->editable)
    add_unmasked_effect(&on_copy, image);
  return copy;
}
