/* The choice between merge, effect and new layer, as docs/selections.md promises it. */
#include "procedures/destination.h"

/* Arguments are written as letters: e for `editable`, l for `as-layer`, w for `within-selection`
 * and s for `surroundings`. */
static TgDestination parse(const char *letters)
{
  return (TgDestination){!!strchr(letters, 'e'), !!strchr(letters, 'l'), !!strchr(letters, 'w'),
                         !!strchr(letters, 's')};
}

static char *spell(const TgDestination *arguments)
{
  return g_strconcat(arguments->editable ? "e" : "", arguments->as_layer ? "l" : "",
                     arguments->within_selection ? "w" : "", arguments->surroundings ? "s" : "",
                     NULL);
}

typedef enum {
  LAYER,
  GROUP,
  PASS_THROUGH,
  CHANNEL,
  LOCKED,
  IN_LOCKED_GROUP,
  IN_FIXED_GROUP, /* its position is locked */
  NO_MODULE,
  DRAWABLE_COUNT
} Drawable;

/* {{merge, effect}, {merge on a copy, effect on a copy}} */
static const TgFacts drawables[] = {
    [LAYER] = {.refusals = {{NULL, NULL}, {NULL, NULL}}},
    [GROUP] = {.refusals = {{"group", NULL}, {NULL, NULL}}},
    [PASS_THROUGH] = {.refusals = {{"group", NULL}, {"no picture", "no picture"}}},
    [CHANNEL] = {.refusals = {{NULL, "channel"}, {"no layer", "no layer"}}},
    [LOCKED] = {.refusals = {{"locked", "locked"}, {NULL, NULL}}},
    [IN_LOCKED_GROUP] = {.refusals = {{"locked", "locked"}, {"closed", "closed"}}},
    [IN_FIXED_GROUP] = {.refusals = {{NULL, NULL}, {"closed", "closed"}}},
    [NO_MODULE] = {.refusals = {{NULL, "module"}, {NULL, "module"}}},
};

enum {
  SELECTION = 1 << 0,
  COVERS = 1 << 1,
  HAS_EFFECTS = 1 << 2,
  MAP = 1 << 3,    /* the operation can be no effect */
  SCRIPT = 1 << 4, /* the settings were last set by a script, and are being repeated */
  ALWAYS = 1 << 5,
  IF_NEEDED = 1 << 6,
  BOUNDS_ONLY = 1 << 7,
  FLAG_LIMIT = 1 << 8
};

static TgFacts facts_of(Drawable drawable, int flags)
{
  TgFacts facts = drawables[drawable];
  facts.operation_refusal = flags & MAP ? "map" : NULL;
  facts.has_selection = !!(flags & SELECTION);
  facts.has_effects = !!(flags & HAS_EFFECTS);
  facts.copies_cover = !!(flags & COVERS);
  return facts;
}

static TgDecision decide(Drawable drawable, int flags, TgDestination wished)
{
  TgFacts facts = facts_of(drawable, flags);
  TgLayerChoice choice = flags & ALWAYS      ? TG_LAYER_ALWAYS
                         : flags & IF_NEEDED ? TG_LAYER_ONLY_IF_NEEDED
                                             : TG_LAYER_FOR_MASKED_EFFECTS;
  return tg_decide_destination(
      &facts, &(TgWishes){wished, !(flags & SCRIPT), choice, !!(flags & BOUNDS_ONLY)});
}

#define OWN_LAYER "An effect needs a layer of its own to read only selected pixels."

static const struct Row {
  const char *name;
  Drawable drawable;
  int flags;
  const char *wished, *decided;
  const char *refusal, *editable_refusal, *as_layer_refusal;
} rows[] = {
    {"merge", LAYER, 0, "", "s", NULL, NULL, NULL},
    {"effect", LAYER, COVERS, "e", "es", NULL, NULL, NULL},
    {"new-layer", LAYER, ALWAYS, "", "ls", NULL, NULL, NULL},
    {"unasked-layer-is-not-kept", LAYER, 0, "el", "es", NULL, NULL, NULL},
    {"merge-with-selection", LAYER, SELECTION | COVERS, "", "s", NULL, NULL, NULL},
    {"masked-effect", LAYER, SELECTION | COVERS, "e", "els", NULL, NULL, NULL},
    {"masked-effect-showing-through", LAYER, SELECTION, "e", "es", NULL, NULL, NULL},
    {"masked-effect-kept-in-place", LAYER, SELECTION | COVERS | IF_NEEDED, "e", "es", NULL, NULL,
     NULL},
    {"masked-effect-without-copies", IN_FIXED_GROUP, SELECTION | COVERS, "e", "es", NULL, NULL,
     "closed"},

    {"within", LAYER, SELECTION, "ws", "w", NULL, NULL, NULL},
    {"within-effect", LAYER, SELECTION | IF_NEEDED, "ew", "elw", NULL, NULL, OWN_LAYER},
    {"within-effect-without-selection", LAYER, 0, "ew", "ew", NULL, NULL, NULL},
    {"within-effect-without-copies", IN_FIXED_GROUP, SELECTION, "ew", "w", NULL, "closed",
     "closed"},
    {"within-pass-through", PASS_THROUGH, SELECTION, "w", "es", NULL, "group", "no picture"},

    {"bounds", LAYER, SELECTION | BOUNDS_ONLY, "es", "e", NULL, NULL, NULL},
    {"bounds-after-an-effect", LAYER, SELECTION | BOUNDS_ONLY | HAS_EFFECTS, "e", "es", NULL, NULL,
     NULL},
    {"bounds-under-an-effect", LAYER, SELECTION | BOUNDS_ONLY | HAS_EFFECTS, "", "", NULL, NULL,
     NULL},
    {"bounds-on-a-copy", LAYER, SELECTION | BOUNDS_ONLY | HAS_EFFECTS | ALWAYS, "e", "el", NULL,
     NULL, NULL},

    {"group", GROUP, 0, "", "es", NULL, "group", NULL},
    {"group-onto-a-layer", GROUP, ALWAYS, "", "ls", NULL, NULL, NULL},
    {"pass-through", PASS_THROUGH, ALWAYS, "", "es", NULL, "group", "no picture"},
    {"channel", CHANNEL, ALWAYS, "el", "s", NULL, "channel", "no layer"},
    {"locked", LOCKED, 0, "", "s", "locked", "locked", NULL},
    {"locked-onto-a-layer", LOCKED, ALWAYS, "", "ls", NULL, NULL, "locked"},
    {"locked-masked-effect", LOCKED, SELECTION | COVERS, "e", "es", "locked", "locked", NULL},
    {"locked-group", IN_LOCKED_GROUP, ALWAYS, "", "s", "locked", "locked", "closed"},
    {"no-module", NO_MODULE, SELECTION | COVERS, "e", "s", NULL, "module", NULL},
    {"no-module-onto-a-layer", NO_MODULE, ALWAYS, "e", "ls", NULL, "module", NULL},

    {"map", LAYER, MAP, "e", "s", NULL, "map", NULL},
    {"map-on-a-group", GROUP, MAP, "e", "ls", NULL, "map", "group"},
    {"map-on-pass-through", PASS_THROUGH, MAP, "e", "s", "group", "map", "no picture"},

    {"script-merge", LAYER, SCRIPT | ALWAYS, "", "", NULL, NULL, NULL},
    {"script-new-layer", LAYER, SCRIPT | BOUNDS_ONLY, "ls", "ls", NULL, NULL, NULL},
    {"script-masked-effect", LAYER, SCRIPT | SELECTION | COVERS, "e", "e", NULL, NULL, NULL},
    {"script-within-effect", LAYER, SCRIPT | SELECTION, "ew", "w", NULL, NULL, NULL},
    {"script-channel", CHANNEL, SCRIPT, "el", "", NULL, "channel", "no layer"},
};

static void decides_as_the_row_says(gconstpointer data)
{
  const struct Row *row = data;
  TgDecision decision = decide(row->drawable, row->flags, parse(row->wished));
  g_autofree char *decided = spell(&decision.arguments);
  g_assert_cmpstr(decided, ==, row->decided);
  g_assert_cmpstr(decision.refusal, ==, row->refusal);
  g_assert_cmpstr(decision.editable_refusal, ==, row->editable_refusal);
  g_assert_cmpstr(decision.as_layer_refusal, ==, row->as_layer_refusal);
}

static void check_possible_and_stable(Drawable drawable, int flags, TgDestination wished)
{
  TgDecision decision = decide(drawable, flags, wished);
  TgDestination got = decision.arguments;
  /* These are what tg_apply() refuses. */
  if (!decision.refusal) {
    g_assert_null(drawables[drawable].refusals[got.as_layer][got.editable]);
    g_assert_false(got.editable && flags & MAP);
    g_assert_false(got.editable && got.within_selection && !got.as_layer && flags & SELECTION);
  }
  if (!drawables[drawable].refusals[FALSE][FALSE])
    g_assert_null(decision.refusal);

  /* The dialog decides again after every change, and must not drift. */
  TgDestination again = decide(drawable, flags, got).arguments;
  g_assert_cmpmem(&again, sizeof again, &got, sizeof got);
}

static void every_decision_is_possible_and_stable(void)
{
  for (Drawable drawable = 0; drawable < DRAWABLE_COUNT; drawable++)
    for (int flags = 0; flags < FLAG_LIMIT; flags++)
      for (int bits = 0; bits < 16; bits++)
        check_possible_and_stable(
            drawable, flags, (TgDestination){bits & 1, bits >> 1 & 1, bits >> 2 & 1, bits >> 3});
}

static void only_a_masked_effect_prefers_a_covering_layer(void)
{
  g_assert_true(decide(LAYER, SELECTION | COVERS | IF_NEEDED, parse("e")).prefers_layer);
  g_assert_false(decide(LAYER, SELECTION | COVERS, parse("")).prefers_layer);
  g_assert_false(decide(LAYER, SELECTION, parse("e")).prefers_layer);
  g_assert_false(decide(LAYER, COVERS, parse("e")).prefers_layer);
}

int main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
    g_autofree char *path = g_strconcat("/destination/", rows[i].name, NULL);
    g_test_add_data_func(path, &rows[i], decides_as_the_row_says);
  }
  g_test_add_func("/destination/possible-and-stable", every_decision_is_possible_and_stable);
  g_test_add_func("/destination/prefers-layer", only_a_masked_effect_prefers_a_covering_layer);
  return g_test_run();
}
