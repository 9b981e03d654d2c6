/* GIMP tells a procedure nothing when an operation fails in GIMP's process. This operation passes
 * its input through, and its properties tell how many runs have failed in that process and why the
 * last one did. They also tell the version of the module. */
#pragma once

#include <gegl.h>

#define TG_STATUS_OPERATION "truegauss:status"

void tg_register_status_operation(GTypeModule *module);

/* Shows a message to the user. Any thread may call it. */
void tg_show_message(const char *text);

/* Records a failure, and shows it to the user. */
void tg_report_failure(const char *title, const char *message);
