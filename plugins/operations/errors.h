/* The core's errors and cancelling, in GLib's terms and the user's words. */
#pragma once

#include <gio/gio.h>
#include <truegauss.h>

/* From now on, the core words its errors in the user's language. */
void tg_translate_core_errors(void);

/* A translated sentence, to be freed with g_free(). */
char *tg_describe_error(const TgError *error);

/* Returns FALSE, with G_IO_ERROR_CANCELLED or that sentence. */
gboolean tg_propagate_failure(const TgError *cause, GError **error);

/* A progress function that stops a run once its GCancellable is cancelled. */
bool tg_is_not_cancelled(void *cancellable, double fraction);
