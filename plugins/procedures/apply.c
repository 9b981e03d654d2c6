#include "apply.h"

#include "drawables.h"
#include "errors.h"
#include "in-gimp.h"
#include "in-plug-in.h"
#include "map.h"
#include "module.h"
#include "new-layer.h"
#include "operations/errors.h"
#include "operations/memory-limit.h"
#include "operations/render-run.h"
#include "process-choice.h"
#include "ui/snapshot.h"

/* The part of a task's progress that measuring takes, if it is rendered afterwards. */
#define MEASURING_SHARE 0.15

static gboolean check_application(const TgApplication *application, GimpImage *image,
                                  GimpDrawable **drawables, GError **error)
{
  if (!tg_check_drawables(image, drawables, error) ||
      (application->editable && !tg_check_can_be_effect(application, error)) ||
      (tg_application_takes_map(application) && !tg_check_map(application->map, drawables, error)))
    return FALSE;
  if (application->as_layer)
    return tg_check_copyable(drawables, application->editable, error);
  if (!tg_check_writable(drawables, application->editable, error))
    return FALSE;
  if (application->editable && application->within_selection && !gimp_selection_is_empty(image)) {
    g_set_error_literal(error, TG_PROCEDURE_ERROR, GIMP_PDB_CALLING_ERROR,
                        _("Arguments 'within-selection' and 'editable' can be combined only with "
                          "'as-layer': GIMP does not let an effect read the selection."));
    return FALSE;
  }
  return TRUE;
}

static GArray *list_tasks(const TgApplication *application, GimpDrawable **drawables)
{
  GArray *tasks = g_array_new(FALSE, FALSE, sizeof(TgTask));
  g_array_set_clear_func(tasks, (GDestroyNotify)tg_task_clear);
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  for (; *drawables; drawables++) {
    TgTask task;
    if (tg_task_init(&task, application, *drawables) && g_hash_table_add(seen, *drawables))
      g_array_append_val(tasks, task);
    else
      tg_task_clear(&task);
  }
  /* The map has to serve the others before it is filtered itself. */
  for (guint i = 0; i + 1 < tasks->len; i++) {
    TgTask *task = &g_array_index(tasks, TgTask, i), next = task[1];
    if (task->drawable == task->map) {
      task[1] = *task;
      *task = next;
    }
  }
  return tasks;
}

/* Adds the task to the facts. Fails if it needs too much memory whatever its pixels are. */
static gboolean forecast(const TgTask *task, TgProcessFacts *facts, GError **error)
{
  TgRenderSpec spec = tg_task_spec(task);
  g_autoptr(TgRender) render = tg_render_new(&spec);
  size_t limit = tg_memory_limit(), most = tg_render_memory(render, TRUE);
  gboolean may_pass_limit = limit > 0 && most > limit;
  if (may_pass_limit && tg_render_memory(render, FALSE) > limit)
    return tg_propagate_failure(&(TgError){TG_ERROR_MEMORY, .bytes_needed = most}, error);
  GeglRectangle area = tg_task_area(task);
  facts->seconds += tg_render_seconds(render, &area);
  facts->may_run_short |= may_pass_limit || (facts->has_module && !task->editable &&
                                             !tg_gimp_has_memory(task->drawable, most));
  return TRUE;
}

/* What the results depend on, and the user can change while they are rendered. It is NULL once a
 * drawable is gone. */
static char *describe_state(GimpImage *image, const GArray *tasks)
{
  g_autoptr(GString) state = g_string_new(NULL);
  for (guint i = 0; i < tasks->len; i++) {
    GimpDrawable *drawable = g_array_index(tasks, TgTask, i).drawable;
    if (!gimp_item_is_valid(GIMP_ITEM(drawable)) || !tg_is_in_image(GIMP_ITEM(drawable), image))
      return NULL;
    GeglRectangle all = tg_drawable_bounds(drawable), selected = {0};
    gimp_drawable_mask_intersect(drawable, &selected.x, &selected.y, &selected.width,
                                 &selected.height);
    g_string_append_printf(state, "%d %d %d %d %d %d %s;", all.width, all.height, selected.x,
                           selected.y, selected.width, selected.height,
                           babl_get_name(gimp_drawable_get_format(drawable)));
  }
  return g_string_free(g_steal_pointer(&state), FALSE);
}

static gboolean prepare_task(TgTask *task, TgProcess process, TgProgress progress, GError **error)
{
  gboolean renders = process == TG_PROCESS_OF_PLUG_IN;
  if (tg_task_needs_measuring(task)) {
    double share = renders ? MEASURING_SHARE : 1;
    if (!tg_task_measure(task, tg_progress_part(progress, 0, share), error))
      return FALSE;
    progress = tg_progress_part(progress, share, 1);
  }
  if (task->as_layer)
    return (task->new_layer = tg_prepare_new_layer(task, progress, error)) != NULL;
  return !renders || (task->staged = tg_stage_result(task, progress, error)) != NULL;
}

/* Does all that is slow or may fail, and leaves the image as it is. */
static gboolean prepare(GArray *tasks, TgProcess process, GimpImage *image, GError **error)
{
  const TgTask *first = &g_array_index(tasks, TgTask, 0);
  gboolean has_work = process == TG_PROCESS_OF_PLUG_IN || first->as_layer;
  for (guint i = 0; i < tasks->len; i++)
    has_work |= tg_task_needs_measuring(&g_array_index(tasks, TgTask, i));
  if (!has_work)
    return TRUE;

  g_autofree char *before = describe_state(image, tasks);
  gimp_progress_init(_(first->filter->title));
  gboolean done = TRUE;
  for (guint i = 0; done && i < tasks->len; i++)
    done = prepare_task(&g_array_index(tasks, TgTask, i), process,
                        (TgProgress){(double)i / tasks->len, (i + 1.0) / tasks->len}, error);
  gimp_progress_end();

  g_autofree char *after = done ? describe_state(image, tasks) : NULL;
  if (done && g_strcmp0(before, after) != 0) {
    g_set_error_literal(error, TG_PROCEDURE_ERROR, GIMP_PDB_EXECUTION_ERROR,
                        _("The filter was not applied, because the layer or the selection was "
                          "changed meanwhile."));
    return FALSE;
  }
  return done;
}

static void discard(GArray *tasks)
{
  for (guint i = 0; i < tasks->len; i++) {
    TgTask *task = &g_array_index(tasks, TgTask, i);
    g_clear_object(&task->staged);
    if (task->new_layer && gimp_item_is_valid(GIMP_ITEM(task->new_layer)))
      gimp_item_delete(GIMP_ITEM(task->new_layer));
  }
}

static void insert_new_layers(const GArray *tasks, GimpImage *image)
{
  g_autofree GimpLayer **selected_before = gimp_image_get_selected_layers(image);
  g_autofree GimpLayer **layers = g_new0(GimpLayer *, tasks->len + 1);
  for (guint i = 0; i < tasks->len; i++) {
    const TgTask *task = &g_array_index(tasks, TgTask, i);
    tg_insert_new_layer(task, layers[i] = task->new_layer);
  }
  /* With a selection, the original stays selected. The copy's mask would hide the user's next edit
   * elsewhere, such as blurring a second face. */
  gimp_image_set_selected_layers(
      image, (const GimpLayer **)(gimp_selection_is_empty(image) ? layers : selected_before));
}

static gboolean change_in_place(const GArray *tasks, GError **error)
{
  for (guint i = 0; i < tasks->len; i++) {
    const TgTask *task = &g_array_index(tasks, TgTask, i);
    if (task->staged)
      tg_commit_result(task, task->staged);
    else if (!tg_run_in_gimp(task, error))
      return FALSE;
  }
  return TRUE;
}

/* Changes the image, in as few calls as GIMP allows. One merge is an undo step by itself, and needs
 * no group that an ended plug-in would leave open. */
static gboolean commit(const GArray *tasks, GimpImage *image, GError **error)
{
  const TgTask *first = &g_array_index(tasks, TgTask, 0);
  gboolean is_one_step = tasks->len == 1 && !first->editable && !first->as_layer &&
                         !(first->staged && tg_task_grows(first));
  if (!is_one_step)
    gimp_image_undo_group_start(image);
  if (first->as_layer)
    insert_new_layers(tasks, image);
  gboolean done = first->as_layer || change_in_place(tasks, error);
  if (!is_one_step)
    gimp_image_undo_group_end(image);
  return done;
}

static gboolean apply_checked(const TgApplication *application, GimpImage *image,
                              GimpDrawable **drawables, GError **error)
{
  g_autoptr(GArray) tasks = list_tasks(application, drawables);
  if (tasks->len == 0)
    return TRUE;
  TgProcessFacts facts = {application->editable, application->as_layer,
                          tg_gimp_has_module(drawables[0]),
                          .is_watched = gimp_display_name() != NULL, .drawables = (int)tasks->len};
  for (guint i = 0; i < tasks->len; i++)
    if (!forecast(&g_array_index(tasks, TgTask, i), &facts, error))
      return FALSE;
  if (prepare(tasks, tg_choose_process(&facts), image, error))
    return commit(tasks, image, error);
  discard(tasks);
  return FALSE;
}

gboolean tg_apply(const TgApplication *given, GimpImage *image, GimpDrawable **drawables,
                  GError **error)
{
  if (!check_application(given, image, drawables, error))
    return FALSE;
  TgApplication application = *given;
  GimpDrawable *shown_map = tg_application_takes_map(given) ? tg_render_map(given->map) : NULL;
  application.map = shown_map ? shown_map : given->map;
  gboolean applied = apply_checked(&application, image, drawables, error);
  if (shown_map)
    gimp_item_delete(GIMP_ITEM(shown_map));
  return applied;
}
