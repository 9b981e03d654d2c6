/* One setting under two names: `output`, and `result`, because GIMP's editor skips the first.
 *
 * A script's config holds a copy of each property, and the script changes one of them. GIMP then
 * goes through the properties in order, reads each, and writes it if the config's copy differs:
 *
 *   both are dx, and the script sets `output` to dy
 *   GIMP reads `output` (dx), and writes dy. Now both are dy.
 *   GIMP reads `result` (dy), and writes the config's stale dx, which would undo the change.
 *
 * These functions tell such a stale write from a real one, by remembering what the config holds.
 * They cannot know of a second config that uses the other name. Outside GIMP every write is real.
 */
#pragma once

#include <glib.h>

#define TG_TWIN_PROPERTY "result"

typedef enum {
  TG_TWIN_OUTPUT,
  TG_TWIN_RESULT,
} TgTwinName;

typedef struct {
  int copies[2];          /* for each name, the value that the script's config is known to hold */
  gboolean awaits_result; /* `output` has changed, and GIMP has not yet come to `result` */
} TgTwin;

/* The state in which both names have this value, in the operation and in the config. */
TgTwin tg_twin_at(int value);

/* When GIMP reads `output`, it has begun to go through the properties again. */
void tg_twin_note_read(TgTwin *twin, TgTwinName name);

/* Notes a write by GIMP, and returns whether it is a real one. */
gboolean tg_twin_note_write(TgTwin *twin, TgTwinName name, int value);
