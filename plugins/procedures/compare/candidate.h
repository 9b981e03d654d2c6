/* One of the blurs that are compared: a method with its K and γ, the reference, or GIMP's own. */
#pragma once

#include "operations/blur/blur.h"

#include <truegauss-measure.h>

/* A candidate's `method` is a TgMethod, or one of these. */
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
  TgSpace compared_in; /* the encoding in which results are compared: that of 8-bit pixels */
} TgConditions;

/* The core's methods, then the reference and GIMP's blur. */
const TgChoice *tg_candidate_choices(void);

/* A `k` that the method lacks takes its default. */
TgCandidate tg_candidate(int method, int k, double gamma);
gboolean tg_candidate_equal(const TgCandidate *a, const TgCandidate *b);
gboolean tg_conditions_equal(const TgConditions *a, const TgConditions *b);

/* A row of the core's table of methods, or a like one for the reference or GIMP's blur. */
const TgMethodInfo *tg_candidate_info(int method);

/* The title is translated, and has K or γ. The nick is as in `methods`, such as "box:3". Both are
 * to be freed with g_free(). */
char *tg_candidate_title(const TgCandidate *candidate);
char *tg_candidate_nick(const TgCandidate *candidate);

/* For the reference and GIMP's blur, the method in these settings is a placeholder. */
TgBlurSettings tg_candidate_settings(const TgCandidate *candidate, const TgConditions *conditions);
