/* The entry points of the GEGL module. */
#include "errors.h"
#include "operation.h"

#include <gegl-plugin.h>

G_MODULE_EXPORT const char *g_module_check_init(GModule *module);
G_MODULE_EXPORT const GeglModuleInfo *gegl_module_query(GTypeModule *module);
G_MODULE_EXPORT gboolean gegl_module_register(GTypeModule *module);

/* GEGL closes a module after listing its types, and opens it again by name. The enums and the
 * status must outlive that, and the file may have been replaced or removed meanwhile. */
const char *g_module_check_init(GModule *module)
{
  g_module_make_resident(module);
  return NULL;
}

const GeglModuleInfo *gegl_module_query(GTypeModule *module)
{
  (void)module;
  static const GeglModuleInfo info = {GEGL_MODULE_ABI_VERSION};
  return &info;
}

/* NULL outside GIMP. The module does not link to libgimpbase, so that any GEGL can load it. */
static const char *gimp_profile(void)
{
  GModule *process = g_module_open(NULL, 0);
  if (!process)
    return NULL;
  gpointer symbol = NULL;
  g_module_symbol(process, "gimp_directory", &symbol);
  g_module_close(process);
  const char *(*gimp_directory)(void) = (const char *(*)(void))symbol;
  return gimp_directory ? gimp_directory() : NULL;
}

static gboolean bind_catalogs(const char *folder)
{
  if (!g_file_test(folder, G_FILE_TEST_IS_DIR))
    return FALSE;
#ifdef G_OS_WIN32
  /* There GLib's names are in UTF-8, and gettext's in the system's code page. */
  g_autofree char *native = g_win32_locale_filename_from_utf8(folder);
#else
  const char *native = folder;
#endif
  return native && bindtextdomain(GETTEXT_PACKAGE, native);
}

/* The catalogs are in the plug-in's folder, and GIMP prefers the user's plug-in to the system's. */
static void find_catalogs(void)
{
  const char *profile = gimp_profile();
  g_autofree char *in_profile =
      profile ? g_build_filename(profile, "plug-ins", "truegauss", "locale", NULL) : NULL;
  if (!in_profile || !bind_catalogs(in_profile))
    bind_catalogs(TG_LOCALE_DIR);
}

gboolean gegl_module_register(GTypeModule *module)
{
  find_catalogs();
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  tg_translate_core_errors();
  tg_register_operations(module);
  return TRUE;
}
