/* The plug-in's executable, and the list of its procedures. */
#include "module-files.h"
#include "operations/errors.h"
#include "procedures.h"

static const struct {
  const char *name;
  TgProcedureMaker *make;
} procedures[] = {
    {"plug-in-truegauss-blur", tg_blur_procedure_new},
    {"plug-in-truegauss-compare", tg_compare_procedure_new},
    {"plug-in-truegauss-derivative", tg_derivative_procedure_new},
    {"plug-in-truegauss-layers", tg_layers_procedure_new},
    {"plug-in-truegauss-poisson", tg_poisson_procedure_new},
    {"plug-in-truegauss-adaptive", tg_adaptive_procedure_new},
    {"plug-in-truegauss-variable", tg_variable_procedure_new},
    {"plug-in-truegauss-sharpen", tg_sharpen_procedure_new},
    {"plug-in-truegauss-effects", tg_effects_procedure_new},
#ifdef TG_LEGACY_PROCEDURES
    {"plug-in-gauss", tg_legacy_procedure_new},
    {"plug-in-gauss-iir", tg_legacy_procedure_new},
    {"plug-in-gauss-iir2", tg_legacy_procedure_new},
    {"plug-in-gauss-rle", tg_legacy_procedure_new},
    {"plug-in-gauss-rle2", tg_legacy_procedure_new},
#endif
};

/* Before its first conversion from 8 bits, babl times its lookup tables of 256 MiB, which takes
 * longer than they can save in one run. babl reads this setting as libgimp starts, so it has to be
 * made before main(). */
__attribute__((constructor)) static void forgo_babl_tables(void)
{
  g_setenv("BABL_LUT", "0", FALSE);
}

G_DECLARE_FINAL_TYPE(TgPlugIn, tg_plug_in, TG, PLUG_IN, GimpPlugIn)

struct _TgPlugIn {
  GimpPlugIn parent;
};

G_DEFINE_FINAL_TYPE(TgPlugIn, tg_plug_in, GIMP_TYPE_PLUG_IN)

static GList *query_procedures(GimpPlugIn *plug_in)
{
  (void)plug_in;
  GList *names = NULL;
  for (size_t i = 0; i < G_N_ELEMENTS(procedures); i++)
    names = g_list_append(names, g_strdup(procedures[i].name));
  return names;
}

static GimpProcedure *create_procedure(GimpPlugIn *plug_in, const char *name)
{
  for (size_t i = 0; i < G_N_ELEMENTS(procedures); i++)
    if (g_str_equal(name, procedures[i].name))
      return procedures[i].make(plug_in, name);
  return NULL;
}

/* libgimp complains on every run about a folder of translations that is not there. */
static gboolean set_i18n(GimpPlugIn *plug_in, const char *name, char **domain, char **folder)
{
  (void)plug_in, (void)name, (void)folder;
  g_autofree char *locale = tg_own_path("locale");
  if (!g_file_test(locale, G_FILE_TEST_IS_DIR))
    return FALSE;
  *domain = g_strdup(GETTEXT_PACKAGE);
  return TRUE;
}

static void tg_plug_in_class_init(TgPlugInClass *klass)
{
  GIMP_PLUG_IN_CLASS(klass)->query_procedures = query_procedures;
  GIMP_PLUG_IN_CLASS(klass)->create_procedure = create_procedure;
  GIMP_PLUG_IN_CLASS(klass)->set_i18n = set_i18n;
}

static void tg_plug_in_init(TgPlugIn *plug_in)
{
  (void)plug_in;
  tg_translate_core_errors();
}

GIMP_MAIN(tg_plug_in_get_type())
