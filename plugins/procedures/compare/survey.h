/* Scores both sides, and then every usual method, in the background.
 *
 * The signal "changed" is emitted when the comparison, a score or the failure has changed. */
#pragma once

#include "score.h"
#include "settings.h"
#include "ui/source.h"

G_DECLARE_FINAL_TYPE(TgSurvey, tg_survey, TG, SURVEY, GObject)

/* No score is begun while `is_busy(data)`: other work would spoil its time. */
TgSurvey *tg_survey_new(TgSource *source, gboolean (*is_busy)(gpointer data), gpointer data);

void tg_survey_set(TgSurvey *survey, const TgComparison *comparison);
const TgComparison *tg_survey_comparison(TgSurvey *survey);

/* The table's TgCandidate rows. Their number and order never change. */
const GArray *tg_survey_rows(TgSurvey *survey);

/* Returns NULL until the candidate has been scored. A score is valid until the next "changed". */
const TgScore *tg_survey_score(TgSurvey *survey, const TgCandidate *candidate);
/* A new array of those rows' scores that are ready. */
GPtrArray *tg_survey_scores(TgSurvey *survey);

/* Why it has stopped, or NULL. */
const char *tg_survey_failure(TgSurvey *survey);

/* A translated sentence on which pixels are measured. */
const char *tg_survey_region(TgSurvey *survey);
