/* One of the blurs that are compared: a method with its K and γ, the reference, or GIMP's own. */
#pragma once

#include "operations/blur/blur.h"

#include <truegauss-measure.h>

/* Beside the values of TgMethod. */
enum {
  TG_CANDIDATE_EXACT = -1,
  TG_CANDIDATE_GIMP = -2
};

typedef struct {
  int method;
  int k;        /* 0 only for a method without one */
  double gamma; /* likewise 0 where it does not apply */
} TgCandidate;

/* What all the candidates have in common. */
typedef struct {
  double sigma;
  TgBoundary boundary;
  TgSpace space;
  bool published;
  TgSpace levels; /* in which results are compared: as an 8-bit drawable would store them */
} TgConditions;

/* The methods, then the two others. */
const TgChoice *tg_candidate_choices(void);

/* A `k` that the method lacks takes its default. */
TgCandidate tg_candidate(int method, int k, double gamma);
gboolean tg_candidate_equal(const TgCandidate *a, const TgCandidate *b);
gboolean tg_conditions_equal(const TgConditions *a, const TgConditions *b);

/* A row of the core's table, or one like it. */
const TgMethodInfo *tg_candidate_info(int method);

/* To be freed with g_free(): translated, with K and γ; and as in `methods`, such as "box:3". */
char *tg_candidate_title(const TgCandidate *candidate);
char *tg_candidate_nick(const TgCandidate *candidate);

/* For the reference and GIMP's blur, only σ and the boundary of these count. */
TgBlurSettings tg_candidate_settings(const TgCandidate *candidate, const TgConditions *conditions);
