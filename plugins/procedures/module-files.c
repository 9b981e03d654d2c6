#include "module-files.h"

#include <glib/gstdio.h>
#include <gmodule.h>
#include <libgimp/gimp.h>

#ifdef G_OS_WIN32
#include <windows.h>
#endif

/* A temporary file's name begins with this, and has an ending that GEGL does not load. */
#define TEMPORARY_PREFIX TG_MODULE_FILE ".passing-"

static char *program_path(void)
{
#ifdef G_OS_WIN32
  /* libgimp has it in the system's code page, and GLib only knows the folder above any "lib". */
  static wchar_t wide[G_MAXINT16];
  DWORD length = GetModuleFileNameW(NULL, wide, G_N_ELEMENTS(wide));
  char *path = length > 0 ? g_utf16_to_utf8(wide, length, NULL, NULL, NULL) : NULL;
  if (path)
    return path;
#endif
  return g_strdup(gimp_get_progname());
}

char *tg_own_path(const char *name)
{
  g_autofree char *program = program_path();
  g_autofree char *folder = g_path_get_dirname(program);
  return g_build_filename(folder, name, NULL);
}

static char *carried_path(void)
{
  return tg_own_path("gegl" G_DIR_SEPARATOR_S TG_MODULE_FILE);
}

/* With NULL for a name, the folder itself. */
static char *users_path(const char *name)
{
  return g_build_filename(g_get_user_data_dir(), "gegl-0.4", "plug-ins", name, NULL);
}

char *tg_module_copy_path(void)
{
  return users_path(TG_MODULE_FILE);
}

const char *tg_folders_instead_of_users(void)
{
  const char *folders = g_getenv("GEGL_PATH");
  if (!folders)
    return NULL;
  g_autofree char *path = tg_module_copy_path();
  g_autoptr(GFile) copy = g_file_new_for_path(path);
  g_auto(GStrv) names = g_strsplit(folders, G_SEARCHPATH_SEPARATOR_S, 0);
  for (char **name = names; *name; name++) {
    g_autoptr(GFile) folder = g_file_new_for_path(*name);
    /* GEGL looks into the folders within, too. */
    if (**name && g_file_has_prefix(copy, folder))
      return NULL;
  }
  return folders;
}

gboolean tg_carries_module(void)
{
  g_autofree char *path = carried_path();
  return g_file_test(path, G_FILE_TEST_IS_REGULAR);
}

gboolean tg_module_has_copy(void)
{
  g_autofree char *path = tg_module_copy_path();
  return g_file_test(path, G_FILE_TEST_IS_REGULAR);
}

static GBytes *contents_of(const char *path, GError **error)
{
  g_autoptr(GFile) file = g_file_new_for_path(path);
  return g_file_load_bytes(file, NULL, NULL, error);
}

/* Both files have megabytes, and a dialog asks at every change, so the answer is kept until the
 * copy is replaced or removed. */
static gboolean is_compared, is_ours;

gboolean tg_module_copy_is_ours(void)
{
  if (is_compared)
    return is_ours;
  g_autofree char *carried = carried_path(), *copy = tg_module_copy_path();
  g_autoptr(GBytes) theirs = contents_of(copy, NULL);
  g_autoptr(GBytes) ours = theirs ? contents_of(carried, NULL) : NULL;
  is_ours = ours && g_bytes_equal(ours, theirs);
  is_compared = TRUE;
  return is_ours;
}

static char *new_temporary_path(void)
{
  g_autofree char *name = g_strdup_printf(TEMPORARY_PREFIX "%08x", g_random_int());
  return users_path(name);
}

static gboolean move(const char *from, const char *to, GError **error)
{
  g_autoptr(GFile) source = g_file_new_for_path(from), target = g_file_new_for_path(to);
  return g_file_move(source, target, G_FILE_COPY_OVERWRITE | G_FILE_COPY_NO_FALLBACK_FOR_MOVE, NULL,
                     NULL, NULL, error);
}

/* Windows lets a loaded module be renamed, but not deleted. Such a one goes at a later change. */
static void delete_temporary_files(void)
{
  g_autofree char *path = users_path(NULL);
  g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
  for (const char *name; folder && (name = g_dir_read_name(folder));) {
    g_autofree char *file = users_path(name);
    if (g_str_has_prefix(name, TEMPORARY_PREFIX))
      g_unlink(file);
  }
}

/* GEGL would complain at every start of a module that cannot be loaded. */
static gboolean is_loadable(const char *path, GError **error)
{
  GModule *module = g_module_open_full(path, G_MODULE_BIND_LOCAL, error);
  if (module)
    g_module_close(module);
  return module != NULL;
}

static gboolean put_in_place(const char *new, GError **error)
{
  g_autofree char *copy = tg_module_copy_path(), *old = new_temporary_path();
  gboolean had_copy = tg_module_has_copy();
  if (had_copy && !move(copy, old, error))
    return FALSE;
  if (move(new, copy, error))
    return TRUE;
  if (had_copy)
    move(old, copy, NULL);
  return FALSE;
}

gboolean tg_copy_module(GError **error)
{
  g_autofree char *carried = carried_path(), *folder = users_path(NULL),
                  *new = new_temporary_path();
  g_autoptr(GBytes) bytes = is_loadable(carried, error) ? contents_of(carried, error) : NULL;
  if (!bytes)
    return FALSE;
  is_compared = FALSE;
  /* If this fails, so does writing the file, and that error is reported. */
  g_mkdir_with_parents(folder, 0700);
  gboolean copied =
      g_file_set_contents_full(new, g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes),
                               G_FILE_SET_CONTENTS_DURABLE, 0644, error) &&
      put_in_place(new, error);
  delete_temporary_files();
  return copied;
}

gboolean tg_remove_module_copy(GError **error)
{
  g_autofree char *copy = tg_module_copy_path(), *old = new_temporary_path();
  is_compared = FALSE;
  gboolean removed = move(copy, old, error);
  delete_temporary_files();
  return removed;
}
