#include "in-gimp.h"

#include "arguments.h"
#include "drawables.h"
#include "errors.h"
#include "operations/conversion.h"
#include "operations/replace.h"
#include "operations/scope.h"
#include "operations/status.h"
#include "operations/twin.h"
#include "ui/snapshot.h"

/* A smaller need is not worth asking about: GIMP itself could not go on without that much. */
#define MIN_BYTES_TO_ASK ((size_t)64 << 20)

/* Below this many pixels, GIMP's own mixing by a selection is quick enough. */
#define MIN_PIXELS_TO_MIX (1 << 19)

static int new_run(void)
{
  return g_random_int_range(1, G_MAXINT);
}

/* Why the run failed, to be freed with g_free(), or NULL if it did not. libgimp reads a filter's
 * properties only once, so each question takes a new filter. */
static char *failure_of(GimpDrawable *any, int run)
{
  g_autofree char *failed_runs = NULL;
  GimpDrawableFilter *status = gimp_drawable_filter_new(any, TG_STATUS_OPERATION, NULL);
  if (status) {
    g_object_get(gimp_drawable_filter_get_config(status), "failed-runs", &failed_runs, NULL);
    gimp_drawable_filter_delete(status);
  }
  return tg_failure_of_run(failed_runs, run);
}

gboolean tg_gimp_has_memory(GimpDrawable *any, size_t bytes)
{
  GimpDrawableFilter *status =
      bytes < MIN_BYTES_TO_ASK ? NULL : gimp_drawable_filter_new(any, TG_STATUS_OPERATION, NULL);
  if (!status)
    return TRUE;
  int run = new_run();
  g_object_set(gimp_drawable_filter_get_config(status), "run", run, "reserve",
               (int)MIN((bytes >> 20) + 1, G_MAXINT), NULL);
  gimp_drawable_filter_update(status);
  gimp_drawable_filter_delete(status);
  g_autofree char *failure = failure_of(any, run);
  return failure == NULL;
}

static TgScope scope_of(const TgTask *task)
{
  GeglRectangle bounds = tg_drawable_bounds(task->drawable);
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

/* Whether the operation should mix by the selection, in GIMP's place. It gives the same result only
 * in linear light, and in a format from which the unselected pixels come back exactly. */
static gboolean mixes_in_operation(const TgTask *task, const TgRender *render)
{
  if (!task->filter->weighted_operation || task->weighted || task->editable ||
      !gimp_item_is_layer(GIMP_ITEM(task->drawable)) || !tg_has_selection(task->drawable))
    return FALSE;
  const GeglRectangle *layer = &render->spec.layer;
  const Babl *stored = render->spec.stored, *working = render->format;
  return (double)task->selected.width * task->selected.height >=
             MAX(MIN_PIXELS_TO_MIX, (double)layer->width * layer->height / 2) &&
         working == tg_working_format(stored, TG_SPACE_LINEAR) &&
         tg_format_has_type(working, "float") && tg_is_lossless(stored, working);
}

gboolean tg_run_in_gimp(const TgTask *task, GError **error)
{
  TgRenderSpec spec = tg_task_spec(task);
  g_autoptr(TgRender) render = tg_render_new(&spec);
  gboolean mixes = mixes_in_operation(task, render);
  const TgFilter *ours = task->filter;
  GimpDrawableFilter *filter =
      filter_new(task, mixes || task->weighted ? ours->weighted_operation : ours->operation);
  GimpDrawableFilterConfig *config = gimp_drawable_filter_get_config(filter);

  /* GIMP puts the operation's origin at the corner of the selection's bounds. */
  int x = task->selected.x, y = task->selected.y;
  if (mixes || task->weighted) {
    int left, top;
    gimp_drawable_get_offsets(task->drawable, &left, &top);
    g_object_set(config, "weights-x", left + x, "weights-y", top + y, "aux-is-mask", mixes, NULL);
    GimpImage *image = gimp_item_get_image(GIMP_ITEM(task->drawable));
    gimp_drawable_filter_set_aux_input(filter, "aux",
                                       GIMP_DRAWABLE(gimp_image_get_selection(image)));
  } else if (task->map) {
    g_object_set(config, "map-x", task->map_x + x, "map-y", task->map_y + y, NULL);
    gimp_drawable_filter_set_aux_input(filter, "aux", task->map);
  }
  if (task->editable) {
    gimp_drawable_append_filter(task->drawable, filter);
    return TRUE;
  }

  int run = new_run();
  g_object_set(config, "run", run, NULL);
  gimp_drawable_merge_filter(task->drawable, filter);
  g_autofree char *failure = failure_of(task->drawable, run);
  if (failure)
    g_set_error_literal(error, TG_PROCEDURE_ERROR, GIMP_PDB_EXECUTION_ERROR, failure);
  return failure == NULL;
}

void tg_merge_mixed(const TgTask *task, GimpDrawable *mixed)
{
  GimpDrawableFilter *filter =
      gimp_drawable_filter_new(task->drawable, TG_REPLACE_OPERATION, _(task->filter->title));
  g_object_set(gimp_drawable_filter_get_config(filter), "run", new_run(), NULL);
  gimp_drawable_filter_set_aux_input(filter, "aux", mixed);
  gimp_drawable_merge_filter(task->drawable, filter);
}
