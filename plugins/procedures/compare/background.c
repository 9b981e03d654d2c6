#include "background.h"

static void join(TgBackground *background)
{
  g_thread_join(g_steal_pointer(&background->thread));
  g_clear_object(&background->cancellable);
}

static gboolean finish(gpointer data)
{
  TgBackground *background = data;
  join(background);
  background->finish(background->owner);
  return G_SOURCE_REMOVE;
}

static gpointer work(gpointer data)
{
  TgBackground *background = data;
  background->work(background->owner, background->cancellable);
  g_idle_add(finish, background);
  return NULL;
}

void tg_background_start(TgBackground *background)
{
  background->cancellable = g_cancellable_new();
  background->thread = g_thread_new("compare", work, background);
}

void tg_background_stop(TgBackground *background)
{
  if (!background->thread)
    return;
  g_cancellable_cancel(background->cancellable);
  join(background);
  g_idle_remove_by_data(background);
}
