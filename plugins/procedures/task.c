#include "task.h"

#include "drawables.h"
#include "map.h"
#include "operations/errors.h"
#include "operations/measure.h"
#include "ui/snapshot.h"

gboolean tg_task_init(TgTask *task, const TgApplication *application, GimpDrawable *drawable)
{
  *task = (TgTask){tg_operation_filter(application->filter, application->settings),
                   tg_settings_for_drawable(application, drawable),
                   drawable,
                   .weighted = application->within_selection && tg_has_selection(drawable),
                   .editable = application->editable,
                   .as_layer = application->as_layer,
                   .image = gimp_item_get_image(GIMP_ITEM(drawable))};
  if (task->filter->takes_map) {
    task->map = application->map;
    tg_find_on_map(task->map, drawable, &task->map_x, &task->map_y);
  }
  GeglRectangle *selected = &task->selected;
  if (!gimp_drawable_mask_intersect(drawable, &selected->x, &selected->y, &selected->width,
                                    &selected->height))
    return FALSE;
  gboolean reads_all =
      application->surroundings ||
      (application->editable && !application->as_layer && tg_would_follow_an_effect(drawable));
  task->input = reads_all ? tg_drawable_bounds(drawable) : *selected;
  return application->editable || application->as_layer ||
         !task->filter->footprint(task->settings).is_identity;
}

void tg_task_clear(TgTask *task)
{
  g_clear_pointer(&task->settings, g_free);
  g_clear_object(&task->staged);
  if (task->uninserted)
    tg_discard_item(GIMP_ITEM(task->uninserted), task->image);
}

TgRenderSpec tg_task_spec(const TgTask *task)
{
  TgRenderSpec spec = {task->filter, task->settings, gimp_drawable_get_format(task->drawable),
                       task->input, .layer = tg_drawable_bounds(task->drawable)};
  if (task->weighted) {
    spec.aux = TG_AUX_WEIGHTS;
    gimp_drawable_get_offsets(task->drawable, &spec.aux_x, &spec.aux_y);
  } else if (task->map) {
    spec.aux = TG_AUX_MAP;
    spec.aux_x = task->map_x;
    spec.aux_y = task->map_y;
    spec.aux_bounds = tg_drawable_bounds(task->map);
  }
  return spec;
}

GeglRectangle tg_task_area(const TgTask *task)
{
  TgFootprint footprint = task->filter->footprint(task->settings);
  GeglRectangle output = tg_output_bounds(&footprint, &task->input);
  return gegl_rectangle_equal(&output, &task->input) ? task->selected : output;
}

gboolean tg_task_grows(const TgTask *task)
{
  GeglRectangle area = tg_task_area(task);
  return !gegl_rectangle_equal(&area, &task->selected);
}

/* A merged filter goes under a layer's effects, and a new effect or layer over them. */
static GeglBuffer *input_pixels(const TgTask *task)
{
  GimpDrawable *drawable = task->drawable;
  gegl_init(NULL, NULL);
  if ((task->editable || task->as_layer) && tg_has_effects(GIMP_LAYER(drawable))) {
    GeglRectangle frame = tg_drawable_bounds(drawable);
    gimp_drawable_get_offsets(drawable, &frame.x, &frame.y);
    return tg_snapshot(GIMP_LAYER(drawable), &frame, FALSE);
  }
  GeglBuffer *snapshot = tg_snapshot_if_unreadable(drawable);
  return snapshot ? snapshot : gimp_drawable_get_buffer(drawable);
}

/* Such a filter has to measure the selected part, and only once. Left to itself it would measure
 * all of its input, and as an effect do so again after every crop. */
gboolean tg_task_needs_measuring(const TgTask *task)
{
  return task->filter->measure &&
         (task->editable || !gegl_rectangle_equal(&task->input, &task->selected));
}

gboolean tg_task_measure(TgTask *task, TgProgress progress, GError **error)
{
  g_autoptr(GeglBuffer) pixels = input_pixels(task);
  g_autoptr(GeglBuffer) copy = gegl_buffer_new(&task->selected, gegl_buffer_get_format(pixels));
  tg_copy_with_progress(pixels, copy, &task->selected, tg_progress_part(progress, 0, 0.5));
  TgProgress measuring = tg_progress_part(progress, 0.5, 1);
  TgMeasuredArea sample = {copy, task->selected, task->filter->footprint(task->settings).space,
                           tg_show_progress, &measuring};
  TgError cause;
  return tg_measure(&sample, task->filter->measure, task->settings, &cause) ||
         tg_propagate_failure(&cause, error);
}
