#include "apply.h"

#include "drawables.h"
#include "errors.h"
#include "map.h"
#include "new-layer.h"
#include "selection.h"
#include "task.h"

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

static gboolean run_in_place(const GArray *tasks, GError **error)
{
  for (guint i = 0; i < tasks->len; i++)
    if (!tg_task_run(&g_array_index(tasks, TgTask, i), (double)i / tasks->len,
                     (i + 1.0) / tasks->len, error))
      return FALSE;
  return TRUE;
}

static gboolean run_on_new_layers(const GArray *tasks, GimpImage *image, GError **error)
{
  g_autofree GimpLayer **selected_before = gimp_image_get_selected_layers(image);
  GimpLayer **layers = g_new0(GimpLayer *, tasks->len + 1);
  GimpChannel *selection = tg_set_selection_aside(image);
  gboolean applied = TRUE;
  for (guint i = 0; i < tasks->len && applied; i++) {
    layers[i] = tg_filter_onto_new_layer(&g_array_index(tasks, TgTask, i), selection,
                                         (double)i / tasks->len, (i + 1.0) / tasks->len, error);
    applied = layers[i] != NULL;
  }
  tg_restore_selection(selection);
  /* With a selection, the original stays selected. The copy's mask would hide the user's next edit
   * elsewhere, such as blurring a second face. */
  gboolean selects_copies = layers[0] && !selection;
  gimp_image_set_selected_layers(image,
                                 (const GimpLayer **)(selects_copies ? layers : selected_before));
  g_free(layers);
  return applied;
}

static gboolean apply_checked(const TgApplication *application, GimpImage *image,
                              GimpDrawable **drawables, GError **error)
{
  g_autoptr(GArray) tasks = list_tasks(application, drawables);
  for (guint i = 0; i < tasks->len; i++)
    if (!tg_task_prepare(&g_array_index(tasks, TgTask, i), error))
      return FALSE;
  if (tasks->len == 0)
    return TRUE;

  gimp_progress_init(_(application->filter->title));
  gimp_image_undo_group_start(image);
  gboolean applied =
      application->as_layer ? run_on_new_layers(tasks, image, error) : run_in_place(tasks, error);
  gimp_image_undo_group_end(image);
  gimp_progress_update(1);
  return applied;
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
