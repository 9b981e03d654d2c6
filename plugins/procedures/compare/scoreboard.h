/* Scores both sides, and then every usual method, in the background.
 *
 * The signal "changed" is emitted when the comparison, a score or the failure has changed. */
#pragma once

#include "score.h"
#include "settings.h"
#include "ui/source.h"

G_DECLARE_FINAL_TYPE(TgScoreboard, tg_scoreboard, TG, SCOREBOARD, GObject)

/* Other work would spoil the timing, so no score is begun while any runs, or while
 * `is_busy(data)` says that some is about to. */
TgScoreboard *tg_scoreboard_new(TgSource *source, gboolean (*is_busy)(gpointer data),
                                gpointer data);

void tg_scoreboard_set(TgScoreboard *scoreboard, const TgComparison *comparison);
const TgComparison *tg_scoreboard_comparison(TgScoreboard *scoreboard);

/* The table's TgCandidate rows. Their number and order never change. */
const GArray *tg_scoreboard_rows(TgScoreboard *scoreboard);

/* Returns NULL until the candidate has been scored. A score is valid until the next "changed". */
const TgScore *tg_scoreboard_score(TgScoreboard *scoreboard, const TgCandidate *candidate);
/* A new array of those rows' scores that are ready. */
GPtrArray *tg_scoreboard_scores(TgScoreboard *scoreboard);

/* Why it has stopped, or NULL. */
const char *tg_scoreboard_failure(TgScoreboard *scoreboard);

/* A translated sentence on which pixels are measured. */
const char *tg_scoreboard_region(TgScoreboard *scoreboard);
