/* Wraps a picture's stream in one of planes (pixels.h). */
#pragma once

#include "base/samples.h"
#include "pixels.h"

#include <stdatomic.h>

/* Where no rounding leaves noise, any opacity or weight above this counts. */
#define TG_LEAST_WEIGHT 1e-30

typedef struct {
  TgPicture picture;
  TgWeighing weighing;
  const TgPixelRoutines *routines;
  /* The two reasons for which the stream itself cancels a run. */
  atomic_bool found_missing;
  atomic_size_t refused_bytes;
} TgPlanes;

/* Set `picture` and `weighing` first. The stream is valid as long as `planes`. */
TgStream tg_planes_stream(TgPlanes *planes);
