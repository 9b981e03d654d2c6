/* Which level of the scale-space suits each pixel. */
#pragma once

#include "noise.h"
#include "stack.h"

/* The band and its Riesz pair: the monogenic signal. */
#define TG_MONOGENIC_PARTS 3

/* Fills in the stack's index, in TG_MONOGENIC_PARTS traversals for each band and one more. */
bool tg_find_index(TgStack *stack, const TgNoise *noise);

/* The share of the visible pixels whose index is not the coarsest level. */
double tg_kept_share(const TgStack *stack);
