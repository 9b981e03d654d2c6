#include "background.h"

typedef struct {
  const TgWork *work;
  gpointer data, owner;
  GCancellable **running;
} Call;

static GMutex lock;
static GCond ended;
static GSList *unended; /* the cancellable of each call whose thread has yet to return */

static void run(GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  (void)object;
  const Call *call = data;
  GError *error = NULL;
  if (!g_cancellable_is_cancelled(cancellable))
    call->work->run(call->data, cancellable, &error);
  if (error)
    g_task_return_error(task, error);
  else
    g_task_return_boolean(task, TRUE);
  g_mutex_lock(&lock);
  unended = g_slist_remove(unended, cancellable);
  g_cond_signal(&ended);
  g_mutex_unlock(&lock);
}

static void finish(GObject *object, GAsyncResult *result, gpointer data)
{
  (void)object;
  const Call *call = data;
  g_autoptr(GError) error = NULL;
  g_task_propagate_boolean(G_TASK(result), &error);
  if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  g_clear_object(call->running);
  call->work->finish(call->owner, call->data, error);
}

static void free_call(gpointer data)
{
  Call *call = data;
  call->work->free_data(call->data);
  g_free(call);
}

void tg_start_work(const TgWork *work, gpointer data, gpointer owner, GCancellable **running)
{
  Call *call = g_memdup2(&(Call){work, data, owner, running}, sizeof *call);
  *running = g_cancellable_new();
  g_autoptr(GTask) task = g_task_new(NULL, *running, finish, call);
  g_task_set_task_data(task, call, free_call);
  /* The result comes after the user's input, and before the next redraw. */
  g_task_set_priority(task, G_PRIORITY_HIGH_IDLE);
  g_mutex_lock(&lock);
  unended = g_slist_prepend(unended, *running);
  g_mutex_unlock(&lock);
  g_task_run_in_thread(task, run);
}

void tg_cancel_work(GCancellable **running)
{
  g_cancellable_cancel(*running);
  g_clear_object(running);
}

gboolean tg_is_working(void)
{
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
  return unended != NULL;
}

void tg_end_all_work(void)
{
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
  for (const GSList *at = unended; at; at = at->next)
    g_cancellable_cancel(at->data);
  while (unended)
    g_cond_wait(&ended, &lock);
}
