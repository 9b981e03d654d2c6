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

/* Reads the specimen on which scores are measured, and blurs its reference. */
gboolean tg_prepare_scoring(TgSpecimen *specimen, GeglBuffer *buffer, const GeglRectangle *area,
                            const TgConditions *conditions, GCancellable *cancellable,
                            GError **error);

TgScore *tg_score_new(const TgSpecimen *specimen, const TgCandidate *candidate,
                      const TgConditions *conditions, GCancellable *cancellable, GError **error);
void tg_score_free(gpointer score);
