/* Runs a function on a thread of its own, one call at a time. */
#pragma once

#include <gio/gio.h>

typedef struct {
  /* Called on the thread, so it may call neither GIMP nor GTK. */
  void (*work)(gpointer owner, GCancellable *cancellable);
  /* Called afterwards on the main thread, cancelled or not. It may start the work again. */
  void (*finish)(gpointer owner);
  gpointer owner;

  GThread *thread; /* NULL while nothing runs */
  GCancellable *cancellable;
} TgBackground;

void tg_background_start(TgBackground *background);

/* Cancels and waits; `finish` is not called. */
void tg_background_stop(TgBackground *background);
