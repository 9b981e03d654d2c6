/* One job at a time on a thread of its own. */
#pragma once

#include <gio/gio.h>

typedef struct {
  /* On the thread, so it may call neither GIMP nor GTK. */
  void (*work)(gpointer owner, GCancellable *cancellable);
  /* Afterwards on the main thread, cancelled or not. It may start the next job. */
  void (*finish)(gpointer owner);
  gpointer owner;

  GThread *thread; /* NULL between jobs */
  GCancellable *cancellable;
} TgBackground;

void tg_background_start(TgBackground *background);

/* Cancels and waits; `finish` is not called. */
void tg_background_stop(TgBackground *background);
