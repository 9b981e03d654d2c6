#include "apply.h"

#include "arguments.h"
#include "drawables.h"
#include "errors.h"
#include "operations/render.h"
#include "operations/status.h"
#include "shadow.h"

static void override(const TgParameterList *list, void *settings, const char *name, double value)
{
  for (const TgParameter *const *p = list->parameters; *p; p++)
    if (g_str_equal((*p)->name, name))
      tg_parameter_set(*p, settings, value);
}

static gboolean has_selection(GimpDrawable *drawable)
{
  GimpItem *item = GIMP_ITEM(drawable);
  return !gimp_item_is_selection(item) && !gimp_selection_is_empty(gimp_item_get_image(item));
}

void *tg_settings_for_drawable(const TgApplication *application, GimpDrawable *drawable)
{
  const TgParameterList *list = &application->filter->list;
  void *settings = g_memdup2(application->settings, list->settings_size);
  GimpItem *item = GIMP_ITEM(drawable);
  if (!gimp_item_is_layer(item))
    override(list, settings, "space", tg_stored_space(drawable));
  if (!gimp_item_is_layer(item) || has_selection(drawable) || gimp_item_get_lock_position(item) ||
      gimp_layer_get_lock_alpha(GIMP_LAYER(drawable)))
    override(list, settings, "expand", FALSE);
  return settings;
}

/* One drawable's share of the work. */
typedef struct {
  GimpDrawable *drawable;
  void *settings;
  GeglRectangle input; /* GIMP crops the operation's input to the selection's bounds */
  gboolean weighted;
} Task;

static void clear_task(gpointer task)
{
  g_free(((Task *)task)->settings);
}

static GArray *list_tasks(const TgApplication *application, GimpDrawable **drawables)
{
  GArray *tasks = g_array_new(FALSE, FALSE, sizeof(Task));
  g_array_set_clear_func(tasks, clear_task);
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  for (; *drawables; drawables++) {
    Task task = {*drawables, tg_settings_for_drawable(application, *drawables),
                 .weighted = application->within_selection && has_selection(*drawables)};
    GeglRectangle *input = &task.input;
    gboolean does_nothing =
        !application->editable && application->filter->footprint(task.settings).is_identity;
    if (!does_nothing && g_hash_table_add(seen, task.drawable) &&
        gimp_drawable_mask_intersect(task.drawable, &input->x, &input->y, &input->width,
                                     &input->height))
      g_array_append_val(tasks, task);
    else
      clear_task(&task);
  }
  return tasks;
}

static gboolean fail(const TgError *cause, GError **error)
{
  g_autofree char *message = tg_describe_error(cause);
  g_set_error_literal(error, TG_PROCEDURE_ERROR, GIMP_PDB_EXECUTION_ERROR, message);
  return FALSE;
}

static gboolean check_memory(const TgFilter *filter, const Task *task, GError **error)
{
  TgError cause;
  return tg_render_fits(filter, task->settings, gimp_drawable_get_format(task->drawable),
                        &task->input, task->weighted, &cause) ||
         fail(&cause, error);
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

static void weigh_by_selection(GimpDrawableFilter *filter, const Task *task)
{
  int x, y;
  gimp_drawable_get_offsets(task->drawable, &x, &y);
  g_object_set(gimp_drawable_filter_get_config(filter), "weights-x", x + task->input.x, "weights-y",
               y + task->input.y, NULL);
  GimpImage *image = gimp_item_get_image(GIMP_ITEM(task->drawable));
  gimp_drawable_filter_set_aux_input(filter, "aux", GIMP_DRAWABLE(gimp_image_get_selection(image)));
}

static gboolean run_in_gimp(const TgApplication *application, const Task *task, GError **error)
{
  const TgFilter *ours = application->filter;
  const char *operation = task->weighted ? ours->weighted_operation : ours->operation;
  GimpDrawableFilter *filter = gimp_drawable_filter_new(task->drawable, operation, _(ours->title));
  if (!filter) {
    g_set_error(error, TG_PROCEDURE_ERROR, GIMP_PDB_EXECUTION_ERROR,
                _("GIMP has not loaded the operation '%s'. Is an older version of TrueGauss’s GEGL "
                  "module installed?"),
                operation);
    return FALSE;
  }
  tg_settings_to_config(&ours->list, task->settings, gimp_drawable_filter_get_config(filter));
  if (task->weighted)
    weigh_by_selection(filter, task);

  if (application->editable) {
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

static gboolean run_task(const TgApplication *application, const Task *task, double from, double to,
                         GError **error)
{
  if (tg_gimp_has_module(task->drawable)) {
    /* GIMP reports nothing during a merge, so the bar moves between drawables. */
    gimp_progress_update((from + to) / 2);
    return run_in_gimp(application, task, error);
  }
  TgError cause;
  return tg_merge_through_shadow(application->filter, task->settings, task->drawable, &task->input,
                                 task->weighted, from, to, &cause) ||
         fail(&cause, error);
}

static gboolean check_application(const TgApplication *application, GimpImage *image,
                                  GimpDrawable **drawables, GError **error)
{
  if (!tg_check_drawables(image, drawables, error) ||
      !tg_check_writable(drawables, application->editable, error))
    return FALSE;
  if (application->editable && application->within_selection && !gimp_selection_is_empty(image)) {
    g_set_error_literal(error, TG_PROCEDURE_ERROR, GIMP_PDB_CALLING_ERROR,
                        _("Arguments 'within-selection' and 'editable' cannot be combined: GIMP "
                          "does not let an effect read the selection."));
    return FALSE;
  }
  return TRUE;
}

gboolean tg_apply(const TgApplication *application, GimpImage *image, GimpDrawable **drawables,
                  GError **error)
{
  if (!check_application(application, image, drawables, error))
    return FALSE;
  g_autoptr(GArray) tasks = list_tasks(application, drawables);
  for (guint i = 0; i < tasks->len; i++)
    if (!check_memory(application->filter, &g_array_index(tasks, Task, i), error))
      return FALSE;
  if (tasks->len == 0)
    return TRUE;

  gimp_progress_init(_(application->filter->title));
  gimp_image_undo_group_start(image);
  gboolean applied = TRUE;
  for (guint i = 0; i < tasks->len && applied; i++)
    applied = run_task(application, &g_array_index(tasks, Task, i), (double)i / tasks->len,
                       (i + 1.0) / tasks->len, error);
  gimp_image_undo_group_end(image);
  gimp_progress_update(1);
  return applied;
}
