/* Scores as text. Arrays hold TgScore pointers, and new strings are to be freed with g_free(). */
#pragma once

#include "score.h"

typedef struct {
  const char *column;               /* the heading in the CSV */
  const char *label, *unit, *blurb; /* untranslated messages; the unit may be NULL */
} TgFigureInfo;

extern const TgFigureInfo tg_figures[TG_FIGURE_COUNT];

/* Formats a figure for the dialog: in the user's locale, and without the unit. */
char *tg_format_figure(TgFigure figure, double value);

/* The text is the same in every locale. */
char *tg_report_csv(const GPtrArray *scores, const TgConditions *conditions);

/* Says on which pixels the scores were measured. */
char *tg_describe_region(const GeglRectangle *region, const GeglRectangle *bounds);

/* Smaller operator errors are lost in the rounding of floats, and count as equal. */
#define TG_SMALLEST_ERROR 1e-7

/* Whether no other score is both quicker and at least as exact. */
gboolean tg_is_best_trade_off(const TgScore *score, const GPtrArray *scores);
