/* How far normalized convolution can be trusted at each pixel, from 0 to 1. That depends on the
 * coverage: the share of the kernel's weight that falls on present pixels. */
#pragma once

#include "driver/plan.h"
#include "subimage.h"

typedef struct {
  TgSubimage map;   /* a float for each pixel; beyond it the confidence is 1 */
  TgRect doubtful;  /* holds every pixel whose confidence is below 1 */
  bool is_all_zero; /* the confidence is 0 throughout the picture */
} TgConfidence;

/* `holes` holds all the missing pixels. The design, boundary and `whole` of `smoothing` are those
 * of the blur from whose kernel a filter draws its result. The map is in the context's memory. */
bool tg_find_confidence(const TgPicture *picture, TgRect holes, const TgConvolution *smoothing,
                        TgConfidence *confidence, TgPhase phase);

/* The most bytes that this takes besides the map. */
size_t tg_confidence_memory(const TgPicture *picture, const TgConvolution *smoothing, int threads);
