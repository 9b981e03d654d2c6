#include "method-list.h"

/* Passes and radii have wide ranges, so only the values of Getreuer's Table 3 are listed. */
#define USUAL_K_MIN 3
#define USUAL_K_MAX 5
#define MAX_QUOTED_CHARACTERS 80

static void add_usual(GArray *list, int method, double gamma)
{
  const TgMethodInfo *info = tg_candidate_info(method);
  gboolean is_wide = info->k_meaning == TG_K_PASSES || info->k_meaning == TG_K_RADIUS;
  for (int k = is_wide ? USUAL_K_MIN : info->k_min; k <= (is_wide ? USUAL_K_MAX : info->k_max);
       k++) {
    TgCandidate candidate = tg_candidate(method, k, gamma);
    g_array_append_val(list, candidate);
  }
}

static void add_all(GArray *list, double gamma)
{
  for (const TgChoice *choice = tg_candidate_choices(); choice->nick; choice++)
    if (choice->value != TG_CANDIDATE_EXACT)
      add_usual(list, choice->value, gamma);
}

/* Frees `reason`, and returns FALSE. */
static gboolean refuse(const char *part, char *reason, GError **error)
{
  g_autofree char *valid = g_utf8_make_valid(part, -1);
  gboolean is_long = g_utf8_strlen(valid, -1) > MAX_QUOTED_CHARACTERS;
  if (is_long)
    *g_utf8_offset_to_pointer(valid, MAX_QUOTED_CHARACTERS) = '\0';
  g_autofree char *quoted = g_strconcat(valid, is_long ? "…" : "", NULL);
  g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
              _("Argument 'methods' has '%s', but %s."), quoted, reason);
  g_free(reason);
  return FALSE;
}

static gboolean parse_entry(const char *entry, double gamma, GArray *list, GError **error)
{
  static const TgParameter methods = {.type = TG_PARAMETER_CHOICE, .choices = tg_candidate_choices};
  g_auto(GStrv) fields = g_strsplit(entry, ":", 2);
  g_autofree char *nick = g_ascii_strdown(g_strstrip(fields[0]), -1);
  const TgChoice *choice = tg_choice_by_nick(&methods, nick);
  if (!choice) {
    g_autoptr(GString) names = g_string_new(NULL);
    for (choice = methods.choices(); choice->nick; choice++)
      g_string_append_printf(names, "%s%s", names->len ? ", " : "", choice->nick);
    return refuse(entry, g_strdup_printf(_("the methods are %s"), names->str), error);
  }

  const TgMethodInfo *info = tg_candidate_info(choice->value);
  guint64 k = 0;
  gboolean has_valid_k = !fields[1] || (g_ascii_string_to_unsigned(g_strstrip(fields[1]), 10, 0,
                                                                   info->k_max, &k, NULL) &&
                                        (k == 0 || (int)k >= info->k_min));
  if (!has_valid_k && info->k_meaning == TG_K_UNUSED)
    return refuse(entry, g_strdup_printf(_("'%s' takes no K"), info->name), error);
  if (!has_valid_k)
    return refuse(entry,
                  g_strdup_printf(_("the K of '%s' is a whole number from %d to %d"), info->name,
                                  info->k_min, info->k_max),
                  error);
  TgCandidate candidate = tg_candidate(choice->value, (int)k, gamma);
  g_array_append_val(list, candidate);
  return TRUE;
}

GArray *tg_parse_methods(const char *text, double gamma, GError **error)
{
  g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(TgCandidate));
  g_autofree char *stripped = g_strstrip(g_strdup(text ? text : ""));
  g_auto(GStrv) entries = g_strsplit_set(*stripped ? stripped : "all", ",;", -1);
  for (char **entry = entries; *entry; entry++) {
    gboolean is_last = entry[1] == NULL, parsed = TRUE;
    if (g_ascii_strcasecmp(g_strstrip(*entry), "all") == 0)
      add_all(list, gamma);
    else if (**entry)
      parsed = parse_entry(*entry, gamma, list, error);
    else if (!is_last)
      parsed =
          refuse(stripped, g_strdup(_("a comma or a semicolon needs a method before it")), error);
    if (!parsed)
      return NULL;
  }
  return g_steal_pointer(&list);
}
