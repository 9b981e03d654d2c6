/* The recipes for the dialog's views of the image. */
#pragma once

#include "candidate.h"
#include "ui/recipe.h"

typedef enum {
  TG_CONTENT_NONE,
  TG_CONTENT_RESULT,     /* the drawable as applying the first candidate leaves it */
  TG_CONTENT_DIFFERENCE, /* a signed map in "Y float": the second candidate less the first */
  TG_CONTENT_SEMIGROUP,  /* likewise: ten blurs by the first candidate less one */
  TG_CONTENT_BRIGHTNESS, /* red is the first result's brightness, and green the second's */
} TgContent;

typedef struct {
  TgContent content;
  TgCandidate candidates[2];
  TgConditions conditions;
} TgPictureSpec;

gboolean tg_picture_spec_equal(const TgPictureSpec *a, const TgPictureSpec *b);

/* Returns NULL for TG_CONTENT_NONE. */
TgRecipe *tg_spec_recipe_new(const TgPictureSpec *spec, const TgPixels *pixels);
