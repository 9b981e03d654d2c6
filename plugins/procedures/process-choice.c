#include "process-choice.h"

/* Anything longer has to show progress. */
#define MAX_SILENT_SECONDS 1.0

/* GIMP's process is the quicker one, but a merge there cannot be stopped or taken back. */
TgProcess tg_choose_process(const TgProcessFacts *facts)
{
  if (facts->editable)
    return TG_PROCESS_OF_GIMP;
  /* GIMP merges only into a layer that is in the image already. */
  if (!facts->has_module || facts->may_run_short || facts->as_layer)
    return TG_PROCESS_OF_PLUG_IN;
  /* One merge runs to its end even if the plug-in does not, but the next would never begin. */
  gboolean may_be_stopped = facts->is_watched || facts->drawables > 1;
  return may_be_stopped && facts->seconds > MAX_SILENT_SECONDS ? TG_PROCESS_OF_PLUG_IN
                                                               : TG_PROCESS_OF_GIMP;
}
