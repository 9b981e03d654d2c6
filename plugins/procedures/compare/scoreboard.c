#include "scoreboard.h"

#include "method-list.h"
#include "report.h"

/* An image with more pixels than a square of this side is measured in its middle only. */
#define REGION_SIDE 768
#define WAIT_MILLISECONDS 100

struct _TgScoreboard {
  GObject parent;
  TgSource *source;
  GeglRectangle region;
  char *region_text, *failure;
  gboolean (*is_busy)(gpointer data);
  gpointer data;
  TgComparison comparison;
  GArray *rows;
  GPtrArray *scores; /* under the comparison's conditions */
  TgImageSet images; /* likewise; it has no pixels until a score has been made */
  guint timeout;
  GCancellable *work;
  TgCandidate pending; /* what that work scores */
};

G_DEFINE_FINAL_TYPE(TgScoreboard, tg_scoreboard, G_TYPE_OBJECT)

static guint changed_signal;

/* The candidates in the order in which they are scored; NULL past the end. */
static const TgCandidate *wanted_at(TgScoreboard *self, guint index)
{
  if (index < TG_SIDES)
    return &self->comparison.sides[index];
  index -= TG_SIDES;
  return index < self->rows->len ? &g_array_index(self->rows, TgCandidate, index) : NULL;
}

static gboolean is_wanted(TgScoreboard *self, const TgCandidate *candidate)
{
  for (guint i = 0; wanted_at(self, i); i++)
    if (tg_candidate_equal(wanted_at(self, i), candidate))
      return TRUE;
  return FALSE;
}

static const TgCandidate *next_candidate(TgScoreboard *self)
{
  guint i = 0;
  while (wanted_at(self, i) && tg_scoreboard_score(self, wanted_at(self, i)))
    i++;
  return self->failure ? NULL : wanted_at(self, i);
}

static void free_scoring(gpointer scoring)
{
  tg_scoring_clear(scoring);
  g_free(scoring);
}

static void finish(gpointer scoreboard, gpointer data, const GError *error);
static void advance_later(TgScoreboard *self);

static void start(TgScoreboard *self, const TgCandidate *candidate)
{
  static const TgWork work = {tg_scoring_run, finish, free_scoring};
  /* The work keeps the images until it has finished. */
  TgScoring scoring = {g_object_ref(tg_source_pixels(self->source)->buffer), self->region,
                       self->comparison.conditions, *candidate, .images = self->images};
  self->images = (TgImageSet){0};
  self->pending = *candidate;
  tg_start_work(&work, g_memdup2(&scoring, sizeof scoring), self, &self->work);
}

static void advance(TgScoreboard *self)
{
  const TgCandidate *next = next_candidate(self);
  if (!next)
    return;
  if (tg_source_failure(self->source))
    self->failure = g_strdup(tg_source_failure(self->source));
  else if (tg_source_request(self->source, &self->region) && !tg_is_working() &&
           !self->is_busy(self->data))
    start(self, next);
  else
    advance_later(self);
}

static gboolean end_wait(gpointer data)
{
  TgScoreboard *self = data;
  self->timeout = 0;
  advance(self);
  if (self->failure)
    g_signal_emit(self, changed_signal, 0);
  return G_SOURCE_REMOVE;
}

static void advance_later(TgScoreboard *self)
{
  g_clear_handle_id(&self->timeout, g_source_remove);
  self->timeout = g_timeout_add(WAIT_MILLISECONDS, end_wait, self);
}

static void finish(gpointer scoreboard, gpointer data, const GError *error)
{
  TgScoreboard *self = scoreboard;
  TgScoring *scoring = data;
  self->images = scoring->images;
  scoring->images = (TgImageSet){0};
  if (error)
    self->failure = g_strdup(error->message);
  else
    g_ptr_array_add(self->scores, g_steal_pointer(&scoring->score));
  advance(self);
  g_signal_emit(self, changed_signal, 0);
}

void tg_scoreboard_set(TgScoreboard *scoreboard, const TgComparison *comparison)
{
  gboolean keeps_scores =
      tg_conditions_equal(&comparison->conditions, &scoreboard->comparison.conditions);
  scoreboard->comparison = *comparison;
  g_array_unref(scoreboard->rows);
  scoreboard->rows = tg_parse_methods(NULL, comparison->gamma, NULL);
  for (guint i = scoreboard->scores->len; i-- > 0;)
    if (!keeps_scores ||
        !is_wanted(scoreboard, &((TgScore *)scoreboard->scores->pdata[i])->candidate))
      g_ptr_array_remove_index(scoreboard->scores, i);
  g_clear_pointer(&scoreboard->failure, g_free);

  if (!keeps_scores)
    tg_image_set_clear(&scoreboard->images);
  if (!keeps_scores || !is_wanted(scoreboard, &scoreboard->pending))
    tg_cancel_work(&scoreboard->work);
  if (!scoreboard->work)
    advance_later(scoreboard);
  g_signal_emit(scoreboard, changed_signal, 0);
}

const TgComparison *tg_scoreboard_comparison(TgScoreboard *scoreboard)
{
  return &scoreboard->comparison;
}

const GArray *tg_scoreboard_rows(TgScoreboard *scoreboard)
{
  return scoreboard->rows;
}

const TgScore *tg_scoreboard_score(TgScoreboard *scoreboard, const TgCandidate *candidate)
{
  for (guint i = 0; i < scoreboard->scores->len; i++)
    if (tg_candidate_equal(&((TgScore *)scoreboard->scores->pdata[i])->candidate, candidate))
      return scoreboard->scores->pdata[i];
  return NULL;
}

GPtrArray *tg_scoreboard_scores(TgScoreboard *scoreboard)
{
  GPtrArray *scores = g_ptr_array_new();
  for (guint i = 0; i < scoreboard->rows->len; i++) {
    const TgScore *score =
        tg_scoreboard_score(scoreboard, &g_array_index(scoreboard->rows, TgCandidate, i));
    if (score)
      g_ptr_array_add(scores, (gpointer)score);
  }
  return scores;
}

const char *tg_scoreboard_failure(TgScoreboard *scoreboard)
{
  return scoreboard->failure;
}

const char *tg_scoreboard_region(TgScoreboard *scoreboard)
{
  return scoreboard->region_text;
}

TgScoreboard *tg_scoreboard_new(TgSource *source, gboolean (*is_busy)(gpointer data), gpointer data)
{
  TgScoreboard *self = g_object_new(tg_scoreboard_get_type(), NULL);
  const TgPixels *pixels = tg_source_pixels(source);
  const GeglRectangle *selected = &pixels->selected;
  self->source = g_object_ref(source);
  self->is_busy = is_busy;
  self->data = data;
  gboolean is_small = (double)selected->width * selected->height <= REGION_SIDE * REGION_SIDE;
  self->region = is_small ? *selected : tg_middle_of(selected, REGION_SIDE, REGION_SIDE);
  self->region_text = tg_describe_region(&self->region, &pixels->bounds);
  return self;
}

static void finalize(GObject *object)
{
  TgScoreboard *self = TG_SCOREBOARD(object);
  tg_cancel_work(&self->work);
  g_clear_handle_id(&self->timeout, g_source_remove);
  tg_image_set_clear(&self->images);
  g_ptr_array_unref(self->scores);
  g_array_unref(self->rows);
  g_free(self->region_text);
  g_free(self->failure);
  g_object_unref(self->source);
  G_OBJECT_CLASS(tg_scoreboard_parent_class)->finalize(object);
}

static void tg_scoreboard_class_init(TgScoreboardClass *klass)
{
  G_OBJECT_CLASS(klass)->finalize = finalize;
  changed_signal = g_signal_new("changed", G_TYPE_FROM_CLASS(klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 0);
}

static void tg_scoreboard_init(TgScoreboard *self)
{
  self->rows = tg_parse_methods(NULL, 0, NULL);
  self->scores = g_ptr_array_new_with_free_func(tg_score_free);
}
