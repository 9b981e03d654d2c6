/* Says what a method is good for, and for `auto`, which route it takes. The note is as large as its
 * longest text, so that the dialog keeps its size. */
#pragma once

#include "rows.h"

GtkWidget *tg_method_note_new(const TgParameter *method);

/* Adds the translated text for a choice that is no method of the core. */
void tg_method_note_add(GtkWidget *note, const char *nick, const char *text);

/* With `blur`, which may be NULL, the note on `auto` tells its route. */
void tg_method_note_show(GtkWidget *note, const char *nick, const TgBlurParams *blur);
