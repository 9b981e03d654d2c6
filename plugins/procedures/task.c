#include "task.h"

#include "arguments.h"
#include "drawables.h"
#include "errors.h"
#include "map.h"
#include "module.h"
#include "operations/conversion.h"
#include "operations/measure.h"
#include "operations/render.h"
#include "operations/scope.h"
#include "operations/status.h"
#include "operations/twin.h"
#include "selection.h"
#include "shadow.h"
#include "ui/snapshot.h"

/* Below this many pixels, setting the selection aside takes longer than it saves. */
#define MIN_PIXELS_TO_MIX (1 << 19)

static GeglRectangle bounds_of(GimpDrawable *drawable)
{
  return (GeglRectangle){0, 0, gimp_drawable_get_width(drawable),
                         gimp_drawable_get_height(drawable)};
}

gboolean tg_task_init(TgTask *task, const TgApplication *application, GimpDrawable *drawable)
{
  *task = (TgTask){tg_operation_filter(application->filter, application->settings),
                   tg_settings_for_drawable(application, drawable),
                   drawable,
                   .weighted = application->within_selection && tg_has_selection(drawable),
                   .editable = application->editable,
                   .as_layer = application->as_layer};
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
  task->input = reads_all ? bounds_of(drawable) : *selected;
  return application->editable || application->as_layer ||
         !task->filter->footprint(task->settings).is_identity;
}

void tg_task_clear(TgTask *task)
{
  g_clear_pointer(&task->settings, g_free);
}

static gboolean fail(const TgError *cause, GError **error)
{
  g_autofree char *message = tg_describe_error(cause);
  g_set_error_literal(error, TG_PROCEDURE_ERROR, GIMP_PDB_EXECUTION_ERROR, message);
  return FALSE;
}

/* A merged filter goes under a layer's effects, and a new effect or layer over them. */
static GeglBuffer *input_pixels(const TgTask *task)
{
  GimpDrawable *drawable = task->drawable;
  gegl_init(NULL, NULL);
  if ((task->editable || task->as_layer) && tg_has_effects(GIMP_LAYER(drawable))) {
    GeglRectangle frame = bounds_of(drawable);
    gimp_drawable_get_offsets(drawable, &frame.x, &frame.y);
    return tg_snapshot(GIMP_LAYER(drawable), &frame, FALSE);
  }
  GeglBuffer *snapshot = tg_snapshot_if_unreadable(drawable);
  return snapshot ? snapshot : gimp_drawable_get_buffer(drawable);
}

gboolean tg_task_prepare(TgTask *task, GError **error)
{
  const TgFilter *filter = task->filter;
  TgError cause;
  if (!tg_render_fits(filter, task->settings, gimp_drawable_get_format(task->drawable),
                      &task->input, task->weighted, &cause))
    return fail(&cause, error);

  /* A filter that adapts to its input has to measure the selected part, and only once. Left to
   * itself it would measure all of its input, and as an effect do so again after every crop. */
  if (!filter->measure || (!task->editable && gegl_rectangle_equal(&task->input, &task->selected)))
    return TRUE;
  g_autoptr(GeglBuffer) pixels = input_pixels(task);
  TgMeasuredArea sample = {pixels, task->selected,
                           .space = filter->footprint(task->settings).space};
  return tg_measure(&sample, filter->measure, task->settings, &cause) || fail(&cause, error);
}

/* How many runs have failed in GIMP's process, and optionally why the last did. */
static int count_failures(GimpDrawable *drawable, char **last)
{
  int failures = 0;
  GimpDrawableFilter *status = gimp_drawable_filter_new(drawable, TG_STATUS_OPERATION, NULL);
  if (status) {
    g_object_get(gimp_drawable_filter_get_config(status), "failures", &failures,
                 last ? "last-failure" : NULL, last, NULL);
    gimp_drawable_filter_delete(status);
  }
  return failures;
}

/* (x, y) is the operation's origin in the drawable. */
static void set_weights(GimpDrawableFilter *filter, const TgTask *task, GimpChannel *channel, int x,
                        int y)
{
  int offset_x, offset_y;
  gimp_drawable_get_offsets(task->drawable, &offset_x, &offset_y);
  g_object_set(gimp_drawable_filter_get_config(filter), "weights-x", offset_x + x, "weights-y",
               offset_y + y, NULL);
  gimp_drawable_filter_set_aux_input(filter, "aux", GIMP_DRAWABLE(channel));
}

static TgScope scope_of(const TgTask *task)
{
  GeglRectangle bounds = bounds_of(task->drawable);
  if (gegl_rectangle_equal(&task->input, &bounds))
    return (TgScope){.surroundings = true};
  return (TgScope){false, task->input, bounds.width, bounds.height};
}

static GimpDrawableFilter *filter_new(const TgTask *task, const char *operation)
{
  const TgFilter *ours = task->filter;
  GimpDrawableFilter *filter = gimp_drawable_filter_new(task->drawable, operation, _(ours->title));
  GimpDrawableFilterConfig *config = gimp_drawable_filter_get_config(filter);
  TgScope scope = scope_of(task);
  tg_settings_to_config(&ours->list, task->settings, config);
  tg_settings_to_config(&tg_scope_parameters, &scope, config);
  const TgParameter *output = tg_parameter_for(&ours->list, TG_ROLE_OUTPUT);
  if (output)
    g_object_set(config, TG_TWIN_PROPERTY,
                 tg_choice_by_value(output, (int)tg_parameter_get(output, task->settings))->nick,
                 NULL);
  return filter;
}

static gboolean merge(const TgTask *task, GimpDrawableFilter *filter, GError **error)
{
  int failures = count_failures(task->drawable, NULL);
  gimp_drawable_merge_filter(task->drawable, filter);
  g_autofree char *cause = NULL;
  if (count_failures(task->drawable, &cause) == failures)
    return TRUE;
  g_set_error_literal(error, TG_PROCEDURE_ERROR, GIMP_PDB_EXECUTION_ERROR, cause);
  return FALSE;
}

/* GIMP's mixing by a selection takes longer than the blur. The operation can do it on its way, but
 * GIMP then treats the whole layer as changed. It gives the same result only in linear light, and
 * in a format from which the unselected pixels come back exactly. */
static gboolean should_mix_in_operation(const TgTask *task)
{
  GimpItem *item = GIMP_ITEM(task->drawable);
  if (!task->filter->weighted_operation || task->weighted || task->editable ||
      !gimp_item_is_layer(item) || !tg_has_selection(task->drawable))
    return FALSE;
  GeglRectangle bounds = bounds_of(task->drawable);
  double selected = (double)task->selected.width * task->selected.height;
  if (selected < MAX(MIN_PIXELS_TO_MIX, (double)bounds.width * bounds.height / 2))
    return FALSE;

  const Babl *stored = gimp_drawable_get_format(task->drawable);
  const Babl *working = tg_working_format(stored, task->filter->footprint(task->settings).space);
  return working == tg_working_format(stored, TG_SPACE_LINEAR) &&
         tg_format_has_type(working, "float") && tg_is_lossless(stored, working) &&
         !gimp_image_get_floating_sel(gimp_item_get_image(item));
}

static gboolean merge_mixing_in_operation(const TgTask *task, GError **error)
{
  GimpChannel *selection = tg_set_selection_aside(gimp_item_get_image(GIMP_ITEM(task->drawable)));
  GimpDrawableFilter *filter = filter_new(task, task->filter->weighted_operation);
  g_object_set(gimp_drawable_filter_get_config(filter), "aux-is-mask", TRUE, NULL);
  set_weights(filter, task, selection, 0, 0);
  gboolean merged = merge(task, filter, error);
  tg_restore_selection(selection);
  return merged;
}

static gboolean run_in_gimp(const TgTask *task, GError **error)
{
  if (should_mix_in_operation(task))
    return merge_mixing_in_operation(task, error);
  const char *operation =
      task->weighted ? task->filter->weighted_operation : task->filter->operation;
  GimpDrawableFilter *filter = filter_new(task, operation);
  /* GIMP puts the operation's origin at the corner of the selection's bounds. */
  if (task->weighted)
    set_weights(
        filter, task,
        GIMP_CHANNEL(gimp_image_get_selection(gimp_item_get_image(GIMP_ITEM(task->drawable)))),
        task->selected.x, task->selected.y);
  if (task->map) {
    g_object_set(gimp_drawable_filter_get_config(filter), "map-x", task->map_x + task->selected.x,
                 "map-y", task->map_y + task->selected.y, NULL);
    gimp_drawable_filter_set_aux_input(filter, "aux", task->map);
  }
  if (!task->editable)
    return merge(task, filter, error);
  gimp_drawable_append_filter(task->drawable, filter);
  return TRUE;
}

gboolean tg_task_run(const TgTask *task, double from, double to, GError **error)
{
  if (tg_gimp_has_module(task->drawable)) {
    /* GIMP reports nothing during a merge, so the bar moves between drawables. */
    gimp_progress_update((from + to) / 2);
    return run_in_gimp(task, error);
  }
  TgError cause;
  return tg_merge_through_shadow(task, from, to, &cause) || fail(&cause, error);
}
