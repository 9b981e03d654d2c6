/* What Scale-Space Layers is asked for. Level 0 is the source, and levels 1…`levels` are its blurs.
 * Layers count from 0 at the top. */
#pragma once

#include "operations/filter.h"

typedef enum {
  TG_LAYERS_BANDS,
  TG_LAYERS_STACK,
} TgLayersKind;

typedef enum {
  TG_FAMILY_GAUSSIAN,
  TG_FAMILY_POISSON,
} TgFamily;

typedef struct {
  TgLayersKind kind;
  TgFamily family;
  double sigma;
  int levels;
  double ratio;
  TgMethod method;
  int k;
  double gamma;
  TgBoundary boundary;
  TgSpace space;
} TgLayersSettings;

extern const TgParameterList tg_layers_parameters;

/* Checks what depends on several parameters: the largest level's σ, and the method's K. */
gboolean tg_layers_check(const TgLayersSettings *settings, GError **error);

/* The most levels that stay within the largest σ. */
int tg_layers_max_levels(const TgLayersSettings *settings);

const TgFilter *tg_level_filter(const TgLayersSettings *settings);
/* That filter's settings for a level from 1, to be freed with g_free(). */
void *tg_level_settings(const TgLayersSettings *settings, int level);

int tg_layer_count(const TgLayersSettings *settings);
/* Both translated, and to be freed with g_free(). */
char *tg_layer_name(const TgLayersSettings *settings, int layer);
char *tg_layer_group_name(const TgLayersSettings *settings, const char *source_name);
