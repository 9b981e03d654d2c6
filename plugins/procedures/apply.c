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

/* Completes the facts. Fails if a task needs too much memory whatever its pixels are. */
static gboolean forecast(const GArray *tasks, TgProcessFacts *facts, GError **error)
{
  size_t limit = tg_memory_limit() ? tg_memory_limit() : G_MAXSIZE, need = 0;
  gboolean is_hopeless = FALSE;
  for (guint i = 0; i < tasks->len; i++) {
    const TgTask *task = &g_array_index(tasks, TgTask, i);
    TgRenderSpec spec = tg_task_spec(task);
    g_autoptr(TgRender) render = tg_render_new(&spec);
    size_t most = tg_render_memory(render, TRUE);
    need = MAX(need, most);
    is_hopeless = is_hopeless || (most > limit && tg_render_memory(render, FALSE) > limit);
    GeglRectangle area = tg_task_area(task);
    facts->seconds += tg_render_seconds(render, &area);
  }
  if (is_hopeless)
    return tg_propagate_failure(&(TgError){TG_ERROR_MEMORY, .bytes_needed = need}, error);
  facts->may_run_short =
      need > limit || (facts->has_module && !facts->editable &&
                       !tg_gimp_has_memory(g_array_index(tasks, TgTask, 0).drawable, need));
  return TRUE;
}

static gboolean prepare_task(TgTask *task, const TgDrawableState *before, TgProcess process,
                             TgProgress progress, GError **error)
{
  gboolean renders = process == TG_PROCESS_OF_PLUG_IN;
  if (tg_task_needs_measuring(task)) {
    double share = renders ? MEASURING_SHARE : 1;
    tg_begin_progress(_(task->filter->title));
    if (!tg_task_measure(task, tg_progress_part(progress, 0, share), error) ||
        !tg_check_unchanged(before, error))
      return FALSE;
    progress = tg_progress_part(progress, share, 1);
  }
  if (task->as_layer) {
    /* Cancel would leave the scratch image behind. */
    tg_end_progress();
    if (!tg_prepare_new_layer(task, !renders && !task->editable, error))
      return FALSE;
  }
  if (!renders)
    return TRUE;
  tg_begin_progress(_(task->filter->title));
  return (task->as_layer ? tg_filter_new_layer : tg_stage_result)(task, progress, error);
}

/* Does all that is slow or may fail, and leaves the image as it is. */
static gboolean prepare(GArray *tasks, TgProcess process, GError **error)
{
  gboolean has_work = process == TG_PROCESS_OF_PLUG_IN || g_array_index(tasks, TgTask, 0).as_layer;
  for (guint i = 0; i < tasks->len; i++)
    has_work |= tg_task_needs_measuring(&g_array_index(tasks, TgTask, i));
  if (!has_work)
    return TRUE;

  g_autoptr(GArray) array = g_array_sized_new(FALSE, FALSE, sizeof(TgDrawableState), tasks->len);
  TgDrawableState *states = (TgDrawableState *)g_array_set_size(array, tasks->len)->data;
  for (guint i = 0; i < tasks->len; i++)
    states[i] = tg_drawable_state(g_array_index(tasks, TgTask, i).drawable, TRUE);
  gboolean done = TRUE;
  for (guint i = 0; done && i < tasks->len; i++)
    done = (i == 0 || tg_check_unchanged(&states[i], error)) &&
           prepare_task(&g_array_index(tasks, TgTask, i), &states[i], process,
                        (TgProgress){(double)i / tasks->len, (i + 1.0) / tasks->len}, error);
  tg_end_progress();
  for (guint i = 0; done && i < tasks->len; i++)
    done = tg_check_unchanged(&states[i], error);
  return done;
}

static void insert_new_layers(GArray *tasks, GimpImage *image)
{
  g_autofree GimpLayer **selected_before = gimp_image_get_selected_layers(image);
  g_autoptr(GPtrArray) layers = g_ptr_array_new();
  for (guint i = 0; i < tasks->len; i++)
    g_ptr_array_add(layers, tg_insert_new_layer(&g_array_index(tasks, TgTask, i)));
  g_ptr_array_add(layers, NULL);
  /* With a selection, the original stays selected. The copy's mask would hide the user's next edit
   * elsewhere, such as blurring a second face. */
  gimp_image_set_selected_layers(image, gimp_selection_is_empty(image)
                                            ? (const GimpLayer **)layers->pdata
                                            : (const GimpLayer **)selected_before);
}

static gboolean change_in_place(const GArray *tasks, GError **error)
{
  /* A layer that grows moves its mask, so those come after the masks. */
  for (gboolean is_late = FALSE; is_late <= TRUE; is_late++) {
    for (guint i = 0; i < tasks->len; i++) {
      const TgTask *task = &g_array_index(tasks, TgTask, i);
      if (tg_task_grows(task) != is_late)
        continue;
      if (task->staged)
        tg_commit_result(task);
      else if (!tg_run_in_gimp(task, error))
        return FALSE;
    }
  }
  return TRUE;
}

/* Changes the image, in as few calls as GIMP allows. One merge is an undo step by itself, and needs
 * no group that an ended plug-in would leave open. */
static gboolean commit(GArray *tasks, GimpImage *image, GError **error)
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
                          tg_gimp_has_module(drawables[0]), .is_watched = tg_gimp_has_windows(),
                          .drawables = (int)tasks->len};
  return forecast(tasks, &facts, error) && prepare(tasks, tg_choose_process(&facts), error) &&
         commit(tasks, image, error);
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
