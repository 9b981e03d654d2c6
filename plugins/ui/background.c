#include "background.h"

#include <libgimp/gimp.h>

#define PULSE_MILLISECONDS 250

typedef struct {
  TgWork work;
  gpointer data, owner;
  GCancellable **running;
} Call;

static GMutex lock;
static GCond ended;
static GSList *unended; /* the cancellable of each call whose thread has yet to return */

static void run_task(GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  (void)object;
  const Call *call = data;
  GError *error = NULL;
  if (!g_cancellable_is_cancelled(cancellable))
    call->work.run(call->data, cancellable, &error);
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
  if (g_cancellable_is_cancelled(g_task_get_cancellable(G_TASK(result))))
    return;
  g_task_propagate_boolean(G_TASK(result), &error);
  g_clear_object(call->running);
  call->work.finish(call->owner, call->data, error);
}

static void free_call(gpointer data)
{
  Call *call = data;
  if (call->work.free_data)
    call->work.free_data(call->data);
  g_free(call);
}

void tg_start_work(const TgWork *work, gpointer data, gpointer owner, GCancellable **running)
{
  Call *call = g_memdup2(&(Call){*work, data, owner, running}, sizeof *call);
  *running = g_cancellable_new();
  g_autoptr(GTask) task = g_task_new(NULL, *running, finish, call);
  g_task_set_task_data(task, call, free_call);
  /* The result comes after the user's input, and before the next redraw. */
  g_task_set_priority(task, G_PRIORITY_HIGH_IDLE);
  g_mutex_lock(&lock);
  unended = g_slist_prepend(unended, *running);
  g_mutex_unlock(&lock);
  g_task_run_in_thread(task, run_task);
}

void tg_cancel_work(GCancellable **running)
{
  g_cancellable_cancel(*running);
  g_clear_object(running);
}

static gboolean pulse(gpointer unused)
{
  (void)unused;
  gimp_progress_pulse();
  return G_SOURCE_CONTINUE;
}

static void keep_error(gpointer kept, gpointer data, const GError *error)
{
  (void)data;
  *(GError **)kept = error ? g_error_copy(error) : NULL;
}

gboolean tg_work_with_pulse(TgBackgroundFunc *run, gpointer data, GError **error)
{
  GCancellable *running = NULL;
  GError *failure = NULL;
  tg_start_work(&(TgWork){run, .finish = keep_error}, data, &failure, &running);
  guint timeout = g_timeout_add(PULSE_MILLISECONDS, pulse, NULL);
  while (running)
    g_main_context_iteration(NULL, TRUE);
  g_source_remove(timeout);
  if (failure)
    g_propagate_error(error, failure);
  return !failure;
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
