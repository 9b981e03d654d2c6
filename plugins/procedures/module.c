#include "module.h"

#include "errors.h"
#include "module-files.h"
#include "operations/status.h"

#include <glib/gi18n-lib.h>

/* A parasite of GIMP itself, which is gone when GIMP quits. */
#define CHANGE_MARK "truegauss-module-changed"

typedef enum {
  LOADED_NONE,
  LOADED_OLDER,
  LOADED_CURRENT,
} Loaded;

static gboolean is_older_than_plug_in(const char *version)
{
  /* These keys order the numbers within a name by their values. */
  g_autofree char *theirs = g_utf8_collate_key_for_filename(version, -1);
  g_autofree char *ours = g_utf8_collate_key_for_filename(TG_VERSION, -1);
  return strcmp(theirs, ours) < 0;
}

static Loaded ask_gimp(GimpDrawable *any)
{
  GimpPDBErrorHandler handler = gimp_plug_in_get_pdb_error_handler(gimp_get_plug_in());
  gimp_plug_in_set_pdb_error_handler(gimp_get_plug_in(), GIMP_PDB_ERROR_HANDLER_PLUGIN);
  GimpDrawableFilter *probe = gimp_drawable_filter_new(any, TG_STATUS_OPERATION, NULL);
  gimp_plug_in_set_pdb_error_handler(gimp_get_plug_in(), handler);
  if (!probe)
    return LOADED_NONE;
  GObject *config = G_OBJECT(gimp_drawable_filter_get_config(probe));
  g_autofree char *version = NULL;
  /* 0.1.0 has no such property. */
  if (g_object_class_find_property(G_OBJECT_GET_CLASS(config), "version"))
    g_object_get(config, "version", &version, NULL);
  gimp_drawable_filter_delete(probe);
  return !version || is_older_than_plug_in(version) ? LOADED_OLDER : LOADED_CURRENT;
}

static Loaded loaded_module(GimpDrawable *any)
{
  static gboolean is_known;
  static Loaded loaded;
  if (!is_known)
    loaded = ask_gimp(any);
  is_known = TRUE;
  return loaded;
}

gboolean tg_gimp_has_module(GimpDrawable *any)
{
  return loaded_module(any) == LOADED_CURRENT;
}

static void mark_change(void)
{
  GimpParasite *mark = gimp_parasite_new(CHANGE_MARK, 0, 1, "");
  gimp_attach_parasite(mark);
  gimp_parasite_free(mark);
}

/* It looks in the list, since asking for a parasite that is not there counts as a failed call. */
static gboolean has_changed(void)
{
  g_auto(GStrv) names = gimp_get_parasite_list();
  return names && g_strv_contains((const char *const *)names, CHANGE_MARK);
}

/* Why a new copy of the module would not turn effects on, or NULL if it would. */
static char *obstacle(Loaded loaded)
{
  if (!tg_carries_module())
    return g_strdup(loaded == LOADED_OLDER
                        ? _("GIMP has loaded an older version of TrueGauss’s GEGL module. Install "
                            "TrueGauss again, with its module.")
                        : _("GIMP has not loaded TrueGauss’s GEGL module. Only the plug-in is "
                            "installed."));

  g_autofree char *copy = tg_module_copy_path();
  g_autofree char *shown_copy = g_filename_display_name(copy);
  const char *folders = tg_folders_instead_of_users();
  if (folders) {
    g_autofree char *shown_folders = g_filename_display_name(folders);
    return g_strdup_printf(_("This GIMP takes GEGL modules only from “%s”, because GEGL_PATH is "
                             "set. It would ignore TrueGauss’s module at “%s”."),
                           shown_folders, shown_copy);
  }

  gboolean is_ours = tg_module_copy_is_ours();
  if (loaded == LOADED_OLDER && (is_ours || !tg_module_has_copy()))
    return g_strdup(_("GIMP has loaded an older version of TrueGauss’s GEGL module, which is not "
                      "the one in your own folder. If a restart does not help, remove the "
                      "installation that it belongs to."));
  return is_ours ? g_strdup_printf(_("TrueGauss’s GEGL module is at “%s”, but GIMP has not loaded "
                                     "it. If a restart does not help, this GIMP ignores that "
                                     "folder."),
                                   shown_copy)
                 : NULL;
}

static TgEffects state_of_effects(Loaded loaded)
{
  if (has_changed()) {
    const char *next = tg_module_has_copy() ? _("Restart GIMP, and effects will be on.")
                                            : _("Restart GIMP, and effects will be off, unless "
                                                "TrueGauss is also installed for all users.");
    return (TgEffects){TG_EFFECTS_RESTART, g_strdup(next),
                       .can_turn_on = !tg_module_has_copy() && !tg_folders_instead_of_users()};
  }
  if (loaded == LOADED_CURRENT)
    return (TgEffects){TG_EFFECTS_ON,
                       .explanation = g_strdup(_("GIMP has loaded TrueGauss’s GEGL module."))};
  char *reason = obstacle(loaded);
  if (reason)
    return (TgEffects){TG_EFFECTS_UNAVAILABLE, .explanation = reason};
  if (tg_module_has_copy())
    return (TgEffects){TG_EFFECTS_OUTDATED,
                       g_strdup(_("Your copy of TrueGauss’s GEGL module is outdated or damaged.")),
                       .can_turn_on = TRUE};
  return (TgEffects){TG_EFFECTS_OFF, g_strdup(_("TrueGauss’s GEGL module is turned off.")),
                     .can_turn_on = TRUE};
}

TgEffects tg_examine_effects(GimpDrawable *any)
{
  TgEffects effects = state_of_effects(loaded_module(any));
  /* Without a module of its own, the plug-in could not turn them on again. */
  effects.can_turn_off = tg_carries_module() && tg_module_has_copy();
  return effects;
}

void tg_effects_clear(TgEffects *effects)
{
  g_clear_pointer(&effects->explanation, g_free);
}

/* Takes ownership of `cause`. */
static gboolean fail_to_change(GError *cause, GError **error)
{
  g_set_error(error, TG_PROCEDURE_ERROR, GIMP_PDB_EXECUTION_ERROR, _("Nothing was changed: %s"),
              cause->message);
  g_error_free(cause);
  return FALSE;
}

gboolean tg_turn_effects(GimpDrawable *any, gboolean on, GError **error)
{
  g_auto(TgEffects) effects = tg_examine_effects(any);
  if (on ? effects.can_turn_on : effects.can_turn_off) {
    GError *cause = NULL;
    if (!(on ? tg_copy_module : tg_remove_module_copy)(&cause))
      return fail_to_change(cause, error);
    mark_change();
    return TRUE;
  }

  const char *refusal = NULL;
  if (on && effects.state == TG_EFFECTS_UNAVAILABLE)
    refusal = effects.explanation;
  else if (!on && effects.state != TG_EFFECTS_RESTART && loaded_module(any) != LOADED_NONE)
    refusal = _("The GEGL module belongs to a full installation of TrueGauss. Uninstall that.");
  if (refusal)
    g_set_error_literal(error, TG_PROCEDURE_ERROR, GIMP_PDB_EXECUTION_ERROR, refusal);
  return !refusal;
}
