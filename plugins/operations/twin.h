/* One setting under two names: `output`, and `result`, because GIMP's editor skips the first.
 *
 * A script keeps a copy of each property and changes one of them. GIMP then goes through the
 * properties in order, and writes each whose copy differs from what it reads. So the name that the
 * script has not touched is written too, with a stale value that would undo the change. These
 * functions tell such an echo from a real write. Outside GIMP every write is real. */
#pragma once

#include <glib.h>

typedef enum {
  TG_TWIN_OUTPUT,
  TG_TWIN_RESULT,
} TgTwinName;

typedef struct {
  int copies[2];          /* by name: what the writer is known to hold */
  gboolean awaits_result; /* `output` has changed, in a round that has not reached `result` */
} TgTwin;

/* Both names have this value, and the writer knows it. */
TgTwin tg_twin_at(int value);

/* Reading `output` begins a new round. */
void tg_twin_note_read(TgTwin *twin, TgTwinName name);

/* Notes a write by GIMP, and returns whether it is a real one. */
gboolean tg_twin_note_write(TgTwin *twin, TgTwinName name, int value);
