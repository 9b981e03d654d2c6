/* GIMP tells a procedure nothing when an operation fails in GIMP's process. So the procedure sets
 * the operation's property `run` to a number of its own, and asks the operation truegauss:status
 * about it afterwards. That one passes its input through, and only has properties:
 *
 *   failed-runs   a line "RUN MESSAGE" for each of the last runs that failed
 *   run, reserve  setting the second fails that run, unless the process can allocate so many MiB
 *   failures      how many times any operation has failed, and last-failure why
 *   version       that of the module */
#pragma once

#include <gegl.h>

#define TG_STATUS_OPERATION "truegauss:status"

void tg_register_status_operation(GTypeModule *module);

GParamSpec *tg_run_property_new(void);

/* Shows a message to the user. Any thread may call it. */
void tg_show_message(const char *text);

/* Records a failure. If `run` is 0, no procedure will ask, and it is shown to the user. */
void tg_report_failure(int run, const char *title, const char *message);

/* The run's message in the text of `failed-runs`, to be freed with g_free(); NULL if it has none.
 */
char *tg_failure_of_run(const char *failed_runs, int run);
