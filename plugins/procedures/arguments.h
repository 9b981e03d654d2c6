/* Parameters as arguments of a procedure.
 *
 * Script-Fu and Python set arguments as properties of a config, which drops a value outside the
 * declared range or choice and keeps the default: the filter would run with settings that nobody
 * asked for. So arguments are declared as any number or string, their descriptions give the valid
 * values, and tg_check_arguments() refuses the rest by name. */
#pragma once

#include "operations/parameters.h"

#include <libgimp/gimp.h>

/* Call the first, add the procedure's own arguments, and then call the second, which adds the
 * parameters that have `is_appended`. */
void tg_add_arguments(GimpProcedure *procedure, const TgParameterList *list);
void tg_add_appended_arguments(GimpProcedure *procedure, const TgParameterList *list);

gboolean tg_check_arguments(const TgParameterList *list, GimpProcedureConfig *config,
                            GError **error);

/* Checks that K is in the method's range. The error names the range. */
gboolean tg_check_k(TgMethod method, int k, GError **error);

/* `config` is that of a procedure or of a drawable filter: both hold choices as nicks. An invalid
 * value reads as the nearest or the default. The new settings are to be freed with g_free(). */
void *tg_settings_from_config(const TgParameterList *list, gpointer config);
void tg_settings_to_config(const TgParameterList *list, const void *settings, gpointer config);
