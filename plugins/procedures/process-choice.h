/* In which process a filter is rendered. This knows nothing of GIMP. */
#pragma once

#include <glib.h>

typedef struct {
  gboolean editable, as_layer;
  gboolean has_module;    /* GIMP's process has our operations */
  gboolean is_watched;    /* GIMP has windows, and so a progress bar and its Cancel button */
  gboolean may_run_short; /* of memory, in GIMP's process and for some pixels */
  int drawables;
  double seconds; /* the forecast for all of them */
} TgProcessFacts;

typedef enum {
  TG_PROCESS_OF_GIMP,
  TG_PROCESS_OF_PLUG_IN,
} TgProcess;

TgProcess tg_choose_process(const TgProcessFacts *facts);
