/* The parser of `methods`, on seeded random text, against a regular expression of its grammar. */
#include "procedures/compare/method-list.h"

#define ROUNDS 30000

static const char *pick(GRand *random, const char *const *words, int count)
{
  return words[g_rand_int_range(random, 0, count)];
}

/* A list that is valid or nearly so, and then perhaps spoiled. */
static char *random_text(GRand *random)
{
  static const char *const ks[] = {"", "", ":0", ":3", ":4", " : 5", ":1", ":21", ":003"};
  static const char *const noise[] = {
      ",", ":",  " ",  "\t",   "\n",  "-",    "+3",   "3.5",
      "é", "%s", "%n", "\xff", "BOX", "0x3",  "'",    "4294967299",
      "٣", "\\", "\"", "\xe2", ";",   "ebox", "All,", "99999999999999999999"};
  GString *text = g_string_new(NULL);
  for (int left = g_rand_int_range(random, 1, 4); left > 0; left--) {
    int method = g_rand_int_range(random, TG_CANDIDATE_GIMP, tg_method_count());
    g_string_append_printf(text, "%s%s%s", tg_candidate_info(method)->name,
                           pick(random, ks, G_N_ELEMENTS(ks)), left > 1 ? "," : "");
  }
  for (int edits = g_rand_int_range(random, -1, 3); edits > 0 && text->len > 0; edits--) {
    int at = g_rand_int_range(random, 0, (int)text->len), kind = g_rand_int_range(random, 0, 20);
    if (kind < 4)
      g_string_erase(text, at, g_rand_int_range(random, 1, (int)text->len - at + 1));
    else if (kind < 8)
      text->str[at] = (char)g_rand_int_range(random, 1, 256);
    for (int i = 0; kind >= 8 && i < (kind == 19 ? 200 : 1); i++)
      g_string_insert(text, at, pick(random, noise, G_N_ELEMENTS(noise)));
  }
  return g_string_free(text, FALSE);
}

/* The ranges of K are written out apart from the product. */
static GRegex *grammar_new(void)
{
  g_autofree char *entry = g_strconcat(
      "[ \t\n\f\r]*(?:(?:auto|fir|integrated|dct|dft|discrete|diffusion|exact|gimp)(?:~0+)?",
      "|(?:sampled|box|box-residual|ebox)(?:~0*(?:[0-9]|10))?",
      "|(?:am|am-original)(?:~0*(?:1?[0-9]|20))?", "|(?:sii|vyv|vyv-minimax)(?:~0*[0345])?",
      "|deriche(?:~0*[0234])?|all)[ \t\n\f\r]*", NULL);
  g_autoptr(GString) pattern =
      g_string_new("\\A(?:[ \t\n\f\r]*|E(?:[,;]E)*(?:[,;][ \t\n\f\r]*)?)\\z");
  g_string_replace(pattern, "E", entry, 0);
  g_string_replace(pattern, "~", "[ \t\n\f\r]*:[ \t\n\f\r]*", 0);
  return g_regex_new(pattern->str, G_REGEX_RAW | G_REGEX_CASELESS, 0, NULL);
}

static void check_round_trip(const GArray *list)
{
  for (guint i = 0; i < list->len; i++) {
    const TgCandidate *candidate = &g_array_index(list, TgCandidate, i);
    g_autofree char *nick = tg_candidate_nick(candidate);
    g_autoptr(GArray) again = tg_parse_methods(nick, 0.25, NULL);
    g_assert_true(again && again->len == 1);
    g_assert_true(tg_candidate_equal(candidate, &g_array_index(again, TgCandidate, 0)));
  }
}

static void accepts_exactly_the_grammar(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(2013);
  g_autoptr(GRegex) grammar = grammar_new();
  int accepted = 0;
  for (int round = 0; round < ROUNDS; round++) {
    g_autofree char *text = random_text(random);
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) list = tg_parse_methods(text, 0.25, &error);
    if ((list != NULL) != g_regex_match(grammar, text, 0, NULL))
      g_error("%s: %s", list ? "accepted" : error->message, g_strescape(text, NULL));
    if (list) {
      accepted++;
      g_assert_no_error(error);
      check_round_trip(list);
    } else {
      g_assert_true(g_utf8_validate(error->message, -1, NULL));
      g_assert_cmpuint(strlen(error->message), <, 600);
    }
  }
  g_assert_cmpint(accepted, >, ROUNDS / 10);
  g_assert_cmpint(accepted, <, ROUNDS - ROUNDS / 10);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/methods/accepts-exactly-the-grammar", accepts_exactly_the_grammar);
  return g_test_run();
}
