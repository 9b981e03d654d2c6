/* Work on a thread of GTask's pool, for an owner that may go away at any time. The thread sees only
 * `data`, which belongs to the GTask. So cancelling never has to wait. */
#pragma once

#include "operations/errors.h"

/* Called on the thread, so it may call neither GIMP nor GTK. */
typedef void TgBackgroundFunc(gpointer data, GCancellable *cancellable, GError **error);

typedef struct {
  TgBackgroundFunc *run;
  /* Called afterwards on the main thread, unless the work was cancelled. `error` may be NULL. */
  void (*finish)(gpointer owner, gpointer data, const GError *error);
  /* Optional. Called last, on either thread. */
  GDestroyNotify free_data;
} TgWork;

/* `*running` is a field of the owner. It has to be NULL, and is set until the work is finished or
 * cancelled. */
void tg_start_work(const TgWork *work, gpointer data, gpointer owner, GCancellable **running);

/* Does nothing if `*running` is NULL. */
void tg_cancel_work(GCancellable **running);

/* For a procedure without a dialog, whose work cannot say how far it is: runs that to its end, and
 * has GIMP's progress bar pulse if it takes long. Returns FALSE after an error. */
gboolean tg_work_with_pulse(TgBackgroundFunc *run, gpointer data, GError **error);

/* Whether any thread is at work, even on something that was cancelled. */
gboolean tg_is_working(void);

/* Cancels all work and waits for the threads, since the plug-in must not exit under them. */
void tg_end_all_work(void);
