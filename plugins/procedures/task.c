#include "task.h"

#include "arguments.h"
#include "drawables.h"
#include "errors.h"
#include "operations/measure.h"
#include "operations/render.h"
#include "operations/scope.h"
#include "operations/status.h"
#include "shadow.h"
#include "ui/snapshot.h"

static GeglRectangle bounds_of(GimpDrawable *drawable)
{
  return (GeglRectangle){0, 0, gimp_drawable_get_width(drawable),
                         gimp_drawable_get_height(drawable)};
}

gboolean tg_task_init(TgTask *task, const TgApplication *application, GimpDrawable *drawable)
{
  *task = (TgTask){application->filter,
                   tg_settings_for_drawable(application, drawable),
                   drawable,
                   .weighted = application->within_selection && tg_has_selection(drawable),
                   .editable = application->editable,
                   .as_layer = application->as_layer};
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

/* GIMP puts the operation's origin at the corner of the selection's bounds. */
static void weigh_by_selection(GimpDrawableFilter *filter, const TgTask *task)
{
  int x, y;
  gimp_drawable_get_offsets(task->drawable, &x, &y);
  g_object_set(gimp_drawable_filter_get_config(filter), "weights-x", x + task->selected.x,
               "weights-y", y + task->selected.y, NULL);
  GimpImage *image = gimp_item_get_image(GIMP_ITEM(task->drawable));
  gimp_drawable_filter_set_aux_input(filter, "aux", GIMP_DRAWABLE(gimp_image_get_selection(image)));
}

static TgScope scope_of(const TgTask *task)
{
  GeglRectangle bounds = bounds_of(task->drawable);
  if (gegl_rectangle_equal(&task->input, &bounds))
    return (TgScope){.surroundings = true};
  return (TgScope){false, task->input, bounds.width, bounds.height};
}

/* NULL if GIMP has no such operation, or only that of an earlier release. */
static GimpDrawableFilter *filter_new(const TgTask *task, const char *operation)
{
  const TgFilter *ours = task->filter;
  GimpDrawableFilter *filter = gimp_drawable_filter_new(task->drawable, operation, _(ours->title));
  if (!filter)
    return NULL;
  GimpDrawableFilterConfig *config = gimp_drawable_filter_get_config(filter);
  if (!g_object_class_find_property(G_OBJECT_GET_CLASS(config), "area")) {
    gimp_drawable_filter_delete(filter);
    return NULL;
  }

  TgScope scope = scope_of(task);
  tg_settings_to_config(&ours->list, task->settings, config);
  tg_settings_to_config(&tg_scope_parameters, &scope, config);
  if (tg_parameter_named(&ours->list, "output")) {
    g_autofree char *output = NULL;
    g_object_get(config, "output", &output, NULL);
    g_object_set(config, "result", output, NULL);
  }
  if (task->weighted)
    weigh_by_selection(filter, task);
  return filter;
}

static gboolean run_in_gimp(const TgTask *task, GError **error)
{
  const char *operation =
      task->weighted ? task->filter->weighted_operation : task->filter->operation;
  GimpDrawableFilter *filter = filter_new(task, operation);
  if (!filter) {
    g_set_error(error, TG_PROCEDURE_ERROR, GIMP_PDB_EXECUTION_ERROR,
                _("GIMP has not loaded the operation '%s'. Is an older version of TrueGauss’s GEGL "
                  "module installed?"),
                operation);
    return FALSE;
  }
  if (task->editable) {
    gimp_drawable_append_filter(task->drawable, filter);
    return TRUE;
  }

  int failures = count_failures(task->drawable, NULL);
  gimp_drawable_merge_filter(task->drawable, filter);
  g_autofree char *cause = NULL;
  if (count_failures(task->drawable, &cause) == failures)
    return TRUE;
  g_set_error_literal(error, TG_PROCEDURE_ERROR, GIMP_PDB_EXECUTION_ERROR, cause);
  return FALSE;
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
