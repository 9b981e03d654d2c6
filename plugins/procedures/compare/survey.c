#include "survey.h"

#include "background.h"
#include "method-list.h"
#include "report.h"

/* An image with more pixels than a square of this side is measured in its middle only. */
#define REGION_SIDE 768
#define WAIT_MILLISECONDS 100

struct _TgSurvey {
  GObject parent;
  TgSource *source;
  GeglRectangle region;
  char *region_text, *failure;
  gboolean (*is_busy)(gpointer data);
  gpointer data;
  TgComparison comparison;
  GArray *rows;
  GPtrArray *scores; /* under the comparison's conditions */
  guint timeout;

  TgBackground background;
  /* The score that is being measured. Only the thread writes these while it runs. */
  struct {
    TgCandidate candidate;
    TgConditions conditions;
    TgSpecimen specimen;
    TgScore *score;
    GError *error;
  } pending;
};

G_DEFINE_FINAL_TYPE(TgSurvey, tg_survey, G_TYPE_OBJECT)

static guint changed_signal;

/* The candidates in the order in which they are scored; NULL past the end. */
static const TgCandidate *wanted_at(TgSurvey *self, guint index)
{
  if (index < TG_SIDES)
    return &self->comparison.sides[index];
  index -= TG_SIDES;
  return index < self->rows->len ? &g_array_index(self->rows, TgCandidate, index) : NULL;
}

static gboolean is_wanted(TgSurvey *self, const TgCandidate *candidate)
{
  for (guint i = 0; wanted_at(self, i); i++)
    if (tg_candidate_equal(wanted_at(self, i), candidate))
      return TRUE;
  return FALSE;
}

static const TgCandidate *next_candidate(TgSurvey *self)
{
  guint i = 0;
  while (wanted_at(self, i) && tg_survey_score(self, wanted_at(self, i)))
    i++;
  return self->failure ? NULL : wanted_at(self, i);
}

static void work(gpointer data, GCancellable *cancellable)
{
  TgSurvey *self = data;
  if (self->pending.specimen.source.view.pixels ||
      tg_prepare_scoring(&self->pending.specimen, tg_source_pixels(self->source)->buffer,
                         &self->region, &self->pending.conditions, cancellable,
                         &self->pending.error))
    self->pending.score =
        tg_score_new(&self->pending.specimen, &self->pending.candidate, &self->pending.conditions,
                     cancellable, &self->pending.error);
}

static gboolean start(gpointer data)
{
  TgSurvey *self = data;
  const TgCandidate *next = next_candidate(self);
  if (next && tg_source_request(self->source, &self->region) && !self->is_busy(self->data)) {
    if (!tg_conditions_equal(&self->pending.conditions, &self->comparison.conditions))
      tg_specimen_clear(&self->pending.specimen);
    self->pending.conditions = self->comparison.conditions;
    self->pending.candidate = *next;
    tg_background_start(&self->background);
  } else if (next && !tg_source_is_lost(self->source)) {
    return G_SOURCE_CONTINUE;
  }
  self->timeout = 0;
  return G_SOURCE_REMOVE;
}

static void start_later(TgSurvey *self)
{
  g_clear_handle_id(&self->timeout, g_source_remove);
  self->timeout = g_timeout_add(WAIT_MILLISECONDS, start, self);
}

static gboolean is_pending_wanted(TgSurvey *self)
{
  return tg_conditions_equal(&self->pending.conditions, &self->comparison.conditions) &&
         is_wanted(self, &self->pending.candidate);
}

static void finish(gpointer data)
{
  TgSurvey *self = data;
  g_autoptr(GError) error = g_steal_pointer(&self->pending.error);
  gboolean is_usable =
      is_pending_wanted(self) && !g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  if (is_usable && error)
    self->failure = g_strdup(error->message);
  else if (is_usable)
    g_ptr_array_add(self->scores, g_steal_pointer(&self->pending.score));
  g_clear_pointer(&self->pending.score, tg_score_free);
  if (!is_usable || start(self) == G_SOURCE_CONTINUE)
    start_later(self);
  g_signal_emit(self, changed_signal, 0);
}

void tg_survey_set(TgSurvey *survey, const TgComparison *comparison)
{
  gboolean keeps_scores =
      tg_conditions_equal(&comparison->conditions, &survey->comparison.conditions);
  survey->comparison = *comparison;
  g_array_unref(survey->rows);
  survey->rows = tg_parse_methods(NULL, comparison->gamma, NULL);
  for (guint i = survey->scores->len; i-- > 0;)
    if (!keeps_scores || !is_wanted(survey, &((TgScore *)survey->scores->pdata[i])->candidate))
      g_ptr_array_remove_index(survey->scores, i);
  g_clear_pointer(&survey->failure, g_free);

  if (!survey->background.thread)
    start_later(survey);
  else if (!is_pending_wanted(survey))
    g_cancellable_cancel(survey->background.cancellable);
  g_signal_emit(survey, changed_signal, 0);
}

const TgComparison *tg_survey_comparison(TgSurvey *survey)
{
  return &survey->comparison;
}

const GArray *tg_survey_rows(TgSurvey *survey)
{
  return survey->rows;
}

const TgScore *tg_survey_score(TgSurvey *survey, const TgCandidate *candidate)
{
  for (guint i = 0; i < survey->scores->len; i++)
    if (tg_candidate_equal(&((TgScore *)survey->scores->pdata[i])->candidate, candidate))
      return survey->scores->pdata[i];
  return NULL;
}

GPtrArray *tg_survey_scores(TgSurvey *survey)
{
  GPtrArray *scores = g_ptr_array_new();
  for (guint i = 0; i < survey->rows->len; i++) {
    const TgScore *score = tg_survey_score(survey, &g_array_index(survey->rows, TgCandidate, i));
    if (score)
      g_ptr_array_add(scores, (gpointer)score);
  }
  return scores;
}

const char *tg_survey_failure(TgSurvey *survey)
{
  return survey->failure;
}

const char *tg_survey_region(TgSurvey *survey)
{
  return survey->region_text;
}

TgSurvey *tg_survey_new(TgSource *source, gboolean (*is_busy)(gpointer data), gpointer data)
{
  TgSurvey *self = g_object_new(tg_survey_get_type(), NULL);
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
  TgSurvey *self = TG_SURVEY(object);
  tg_background_stop(&self->background);
  g_clear_handle_id(&self->timeout, g_source_remove);
  tg_specimen_clear(&self->pending.specimen);
  g_clear_pointer(&self->pending.score, tg_score_free);
  g_clear_error(&self->pending.error);
  g_ptr_array_unref(self->scores);
  g_array_unref(self->rows);
  g_free(self->region_text);
  g_free(self->failure);
  g_object_unref(self->source);
  G_OBJECT_CLASS(tg_survey_parent_class)->finalize(object);
}

static void tg_survey_class_init(TgSurveyClass *klass)
{
  G_OBJECT_CLASS(klass)->finalize = finalize;
  changed_signal = g_signal_new("changed", G_TYPE_FROM_CLASS(klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 0);
}

static void tg_survey_init(TgSurvey *self)
{
  self->background = (TgBackground){work, finish, .owner = self};
  self->rows = tg_parse_methods(NULL, 0, NULL);
  self->scores = g_ptr_array_new_with_free_func(tg_score_free);
}
