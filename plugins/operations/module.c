/* The entry points of the GEGL module. */
#include "operation.h"

#include <gegl-plugin.h>

G_MODULE_EXPORT const GeglModuleInfo *gegl_module_query(GTypeModule *module);
G_MODULE_EXPORT gboolean gegl_module_register(GTypeModule *module);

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
  return g_file_test(folder, G_FILE_TEST_IS_DIR) && bindtextdomain(GETTEXT_PACKAGE, folder);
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
  tg_register_operations(module);
  return TRUE;
}
