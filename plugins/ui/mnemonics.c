#include "mnemonics.h"

#include "operations/properties.h"

#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>

typedef struct {
  GtkWidget *skipped;
  GHashTable *taken;
  GPtrArray *duplicates;
} Claims;

static gboolean claim(Claims *claims, guint key)
{
  return g_hash_table_add(claims->taken, GUINT_TO_POINTER(gdk_keyval_to_lower(key)));
}

static void collect(GtkWidget *widget, gpointer data)
{
  Claims *claims = data;
  guint key = GDK_KEY_VoidSymbol;
  if (GTK_IS_LABEL(widget))
    key = gtk_label_get_mnemonic_keyval(GTK_LABEL(widget));
  else if (GIMP_IS_SPIN_SCALE(widget))
    key = gimp_spin_scale_get_mnemonic_keyval(GIMP_SPIN_SCALE(widget));
  else if (GTK_IS_CONTAINER(widget) && widget != claims->skipped)
    gtk_container_forall(GTK_CONTAINER(widget), collect, claims);
  if (key != GDK_KEY_VoidSymbol && !claim(claims, key))
    g_ptr_array_add(claims->duplicates, widget);
}

static void relabel(gpointer widget, gpointer claims)
{
  if (GIMP_IS_SPIN_SCALE(widget)) {
    g_autofree char *plain = tg_plain_label(gimp_spin_scale_get_label(widget));
    gimp_spin_scale_set_label(widget, plain);
    return;
  }
  g_autofree char *plain = tg_plain_label(gtk_label_get_label(widget));
  g_autoptr(GString) text = g_string_new(plain);
  for (gssize i = 0; plain[i]; i++) {
    if (g_ascii_isalpha(plain[i]) && claim(claims, gdk_unicode_to_keyval(plain[i]))) {
      g_string_insert_c(text, i, '_');
      break;
    }
  }
  gtk_label_set_text_with_mnemonic(widget, text->str);
}

void tg_settle_mnemonics(GtkWidget *dialog, GtkWidget *content)
{
  g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
  g_autoptr(GPtrArray) duplicates = g_ptr_array_new();
  Claims claims = {content, taken, duplicates};
  collect(dialog, &claims);
  claims.skipped = NULL;
  collect(content, &claims);
  g_ptr_array_foreach(duplicates, relabel, &claims);
}
