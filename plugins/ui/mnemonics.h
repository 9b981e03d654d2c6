/* Resolves clashes between the Alt shortcuts of a dialog's labels. */
#pragma once

#include <gtk/gtk.h>

/* Leaves each mnemonic of the dialog with one control. The dialog's own buttons keep theirs, and so
 * does the first control in `content` that has a letter. The other labels take a free letter of
 * their text, and the other sliders go without. Translators cannot know which labels will meet. */
void tg_settle_mnemonics(GtkWidget *dialog, GtkWidget *content);
