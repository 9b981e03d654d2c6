#include "destination.h"

#include <glib/gi18n-lib.h>

static const char *refusal_in_place(const TgFacts *facts, gboolean editable)
{
  return facts->refusals[FALSE][editable];
}

static const char *refusal_on_copy(const TgFacts *facts, gboolean editable)
{
  return facts->refusals[TRUE][editable];
}

static gboolean prefers_layer(const TgFacts *facts, const TgDestination *given)
{
  return given->editable && facts->has_selection && facts->copies_cover;
}

/* Gives up a new layer that cannot be had, and swaps merge and effect if only the other works. */
static TgDestination nearest_possible(const TgFacts *facts, const TgWishes *wishes)
{
  TgDestination result = wishes->arguments;
  gboolean can_copy = !refusal_on_copy(facts, FALSE);
  if (wishes->from_dialog)
    result.as_layer = wishes->layer_choice == TG_LAYER_ALWAYS;
  /* A drawable that takes only effects, such as a group, takes any other operation on a copy. */
  if (facts->operation_refusal && refusal_in_place(facts, FALSE) && !refusal_in_place(facts, TRUE))
    result.as_layer = TRUE;
  result.as_layer = result.as_layer && can_copy;

  const char *const *refusals = facts->refusals[result.as_layer];
  if (facts->operation_refusal)
    result.editable = FALSE;
  else if (refusals[result.editable] && !refusals[!result.editable])
    result.editable = !result.editable;
  return result;
}

/* An effect cannot read the selection, so it needs a layer of its own for `within_selection`. */
static void suit_masked_effect(const TgFacts *facts, const TgWishes *wishes, TgDestination *effect)
{
  gboolean wants_layer =
      effect->within_selection ||
      (wishes->layer_choice == TG_LAYER_FOR_MASKED_EFFECTS && prefers_layer(facts, effect));
  if (wishes->from_dialog && wants_layer && !refusal_on_copy(facts, FALSE))
    effect->as_layer = TRUE;
  if (effect->as_layer || !effect->within_selection)
    return;
  if (refusal_in_place(facts, FALSE))
    effect->within_selection = FALSE;
  else
    effect->editable = FALSE;
}

static const char *editable_refusal(const TgFacts *facts, TgLayerChoice choice,
                                    const TgDestination *given)
{
  if (facts->operation_refusal)
    return facts->operation_refusal;
  /* A new layer that the user has not asked for goes away with the effect. */
  const char *refusal =
      facts->refusals[given->as_layer && choice == TG_LAYER_ALWAYS][!given->editable];
  gboolean would_need_layer = !given->editable && given->within_selection && facts->has_selection;
  return !refusal && would_need_layer ? refusal_on_copy(facts, TRUE) : refusal;
}

static const char *as_layer_refusal(const TgFacts *facts, const TgDestination *given)
{
  if (given->editable && given->within_selection && facts->has_selection)
    return _("An effect needs a layer of its own to read only selected pixels.");
  if (!given->as_layer)
    return refusal_on_copy(facts, given->editable);
  gboolean could_swap = !facts->operation_refusal && !refusal_in_place(facts, !given->editable);
  return could_swap ? NULL : refusal_in_place(facts, given->editable);
}

TgDecision tg_decide_destination(const TgFacts *facts, const TgWishes *wishes)
{
  TgDestination result = nearest_possible(facts, wishes);
  if (result.editable && facts->has_selection && !facts->refusals[result.as_layer][TRUE])
    suit_masked_effect(facts, wishes, &result);
  if (wishes->from_dialog) {
    /* GIMP gives any effect but a layer's first the whole layer to read. */
    gboolean follows_effect = result.editable && !result.as_layer && facts->has_effects;
    result.surroundings = !result.within_selection && (!wishes->bounds_only || follows_effect);
  }
  return (TgDecision){result, facts->refusals[result.as_layer][result.editable],
                      editable_refusal(facts, wishes->layer_choice, &result),
                      as_layer_refusal(facts, &result), prefers_layer(facts, &result)};
}
