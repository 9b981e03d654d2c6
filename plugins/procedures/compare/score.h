/* A score is what is measured of one candidate: a row of the report, and two thumbnails. */
#pragma once

#include "runner.h"

#include <cairo.h>

/* In the order of the report's columns. */
typedef enum {
  TG_FIGURE_OPERATOR_ERROR,
  TG_FIGURE_SIGMA,
  TG_FIGURE_SEMIGROUP_RMSE, /* in 8-bit levels */
  TG_FIGURE_PSNR,
  TG_FIGURE_MAX_ERROR, /* in 8-bit levels */
  TG_FIGURE_MILLISECONDS,
  TG_FIGURE_COUNT
} TgFigure;

#define TG_THUMBNAIL_SIDE 224

typedef struct {
  TgCandidate candidate;
  double figures[TG_FIGURE_COUNT];
  /* The middle of the result at full size, and of the result less the reference. */
  cairo_surface_t *thumbnail, *difference;
  double difference_range;
} TgScore;

void tg_score_free(gpointer score);

/* The work of scoring one candidate, and then perhaps others under the same conditions. */
typedef struct {
  GeglBuffer *buffer; /* in this process */
  GeglRectangle region;
  TgConditions conditions;
  TgCandidate candidate;
  TgImageSet images; /* the region and its reference, which the first run makes */
  TgScore *score;    /* the result */
} TgScoring;

/* Checks that the images for a region of this format are within the limit on memory. */
gboolean tg_scoring_fits(const Babl *stored, const GeglRectangle *region,
                         const TgConditions *conditions, GError **error);

/* Its data is a TgScoring without a score. */
TgBackgroundFunc tg_scoring_run;

void tg_scoring_clear(TgScoring *scoring);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TgScoring, tg_scoring_clear)
