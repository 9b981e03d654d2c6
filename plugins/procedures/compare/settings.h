/* The procedure's arguments, and the dialog's settings that are remembered with them. */
#pragma once

#include "candidate.h"

#include <libgimp/gimp.h>

typedef enum {
  TG_SIDE_A,
  TG_SIDE_B,
  TG_SIDES
} TgSide;

typedef enum {
  TG_VIEW_SIDE_BY_SIDE,
  TG_VIEW_SPLIT,
  TG_VIEW_DIFFERENCE,
  TG_VIEW_LEVEL_LINES,
  TG_VIEW_KERNEL,
  TG_VIEW_SEMIGROUP,
  TG_VIEW_TABLE,
} TgCompareView;

typedef struct {
  TgConditions conditions;
  TgCandidate sides[TG_SIDES];
  double gamma; /* for the table's rows, the argument `methods` and side B */
  TgCompareView view;
  TgSide applied; /* what Repeat applies */
} TgComparison;

void tg_add_compare_arguments(GimpProcedure *procedure);
gboolean tg_check_compare_arguments(GimpProcedureConfig *config, GError **error);

/* Invalid values read as the nearest or the default. */
TgComparison tg_comparison_from_config(GimpProcedureConfig *config, gboolean is_layer);

const TgParameter *tg_compare_parameter(const char *name);

typedef struct {
  const char *letter;             /* an untranslated message */
  const char *method, *k, *gamma; /* properties of the config */
} TgSideInfo;

extern const TgSideInfo tg_sides[TG_SIDES];

void tg_load_side(GimpProcedureConfig *config, TgSide side, const TgCandidate *candidate);

/* Such as "A: Box, K = 3"; to be freed with g_free(). */
char *tg_side_title(const TgComparison *comparison, TgSide side);
