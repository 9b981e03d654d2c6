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

gboolean gegl_module_register(GTypeModule *module)
{
  if (g_file_test(TG_LOCALE_DIR, G_FILE_TEST_IS_DIR))
    bindtextdomain(GETTEXT_PACKAGE, TG_LOCALE_DIR);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  tg_register_operations(module);
  return TRUE;
}
