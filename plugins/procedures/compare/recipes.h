/* The pictures of the dialog's views. */
#pragma once

#include "candidate.h"
#include "ui/recipe.h"

typedef enum {
  TG_CONTENT_NONE,
  TG_CONTENT_RESULT,     /* the drawable as applying the first candidate leaves it */
  TG_CONTENT_DIFFERENCE, /* a signed map in "Y float": the second candidate less the first */
  TG_CONTENT_SEMIGROUP,  /* likewise: ten blurs by the first candidate less one */
  TG_CONTENT_BRIGHTNESS, /* of the first candidate's result as red, and the second's as green */
} TgContent;

typedef struct {
  TgContent content;
  TgCandidate candidates[2];
  TgConditions conditions;
} TgOrder;

gboolean tg_order_equal(const TgOrder *a, const TgOrder *b);

/* NULL for TG_CONTENT_NONE. */
TgRecipe *tg_order_recipe_new(const TgOrder *order, const TgPixels *pixels);
