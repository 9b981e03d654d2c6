/* Wraps a picture's stream in one of planes (pixels.h). */
#pragma once

#include "base/context.h"
#include "base/samples.h"
#include "pixels.h"

#include <stdatomic.h>

/* Where no rounding leaves noise, any opacity or weight above this counts. */
#define TG_LEAST_WEIGHT 1e-30

typedef struct {
  TgPicture picture;
  TgWeighing weighing;
  TgContext *context;
  const TgPixelRoutines *routines;
  atomic_bool found_missing; /* the stream has stopped the run for that reason */
} TgPlanes;

/* Set the first three members first. The stream is valid as long as `planes`. */
TgStream tg_planes_stream(TgPlanes *planes);

/* The most bytes that the stream allocates for each pixel that it is passed. */
size_t tg_planes_stream_bytes(const TgPicture *picture, bool weighted);
