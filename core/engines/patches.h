/* A sparse matrix, and the same cut into small dense patches. A patch loads each of its inputs
 * once for several outputs; an input may be one vector of a bundle, or a whole row of an image. */
#pragma once

#include "engine.h"

/* The weights of inputs first…first + count − 1, counted modulo the number of inputs. */
typedef struct {
  int first, count;
  const double *weights;
} TgMatrixRow;

typedef struct {
  int inputs, outputs;
  TgMatrixRow *rows;
} TgMatrix;

#define TG_PATCH_OUTPUTS 4

typedef struct {
  int in_first, in_count, out_first, out_count;
  bool adds;     /* to what an earlier patch wrote */
  void *weights; /* in_count × TG_PATCH_OUTPUTS samples */
} TgPatch;

typedef struct {
  int count;
  TgPatch *patches;
} TgPatches;

/* With `block` 0, one patch for each TG_PATCH_OUTPUTS outputs, in their order. Otherwise each
 * patch reads within one block of that many inputs, and they come in the order of the blocks. */
bool tg_matrix_patches(const TgMatrix *matrix, int block, const TgLineSpec *spec,
                       TgPatches *patches);

/* Rows of an image for a patch to mix. */
typedef struct {
  TgView in, out; /* from the patch's first rows on */
  int samples;
  bool bypasses_cache; /* for a patch that does not add, into aligned rows */
  int ahead;           /* rows after the output that are prefetched */
} TgMix;

typedef void TgMixRoutine(const TgPatch *patch, const TgMix *mix);
