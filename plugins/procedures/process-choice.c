#include "process-choice.h"

/* Anything longer has to show progress. */
#define MAX_SILENT_SECONDS 1.0
#define MAX_SCRATCH_SECONDS 0.35

/* GIMP's process is the quicker one, but a merge there cannot be stopped or taken back. */
TgProcess tg_choose_process(const TgProcessFacts *facts)
{
  if (facts->editable)
    return TG_PROCESS_OF_GIMP;
  if (!facts->has_module || facts->may_run_short)
    return TG_PROCESS_OF_PLUG_IN;
  /* A new layer is merged in a scratch image, which an ended plug-in would leave behind. */
  if (facts->as_layer)
    return facts->seconds > MAX_SCRATCH_SECONDS ? TG_PROCESS_OF_PLUG_IN : TG_PROCESS_OF_GIMP;
  /* One merge runs to its end even if the plug-in does not, but the next would never begin. */
  gboolean may_be_stopped = facts->is_watched || facts->drawables > 1;
  return may_be_stopped && facts->seconds > MAX_SILENT_SECONDS ? TG_PROCESS_OF_PLUG_IN
                                                               : TG_PROCESS_OF_GIMP;
}
