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
  bool adds;     /* an earlier patch has written these outputs, so this one adds to them */
  void *weights; /* in_count × TG_PATCH_OUTPUTS samples */
} TgPatch;

typedef struct {
  int count;
  TgPatch *patches;
} TgPatches;

/* Cuts a matrix into patches. If `block` is 0, there is one for each TG_PATCH_OUTPUTS outputs, in
 * their order. Otherwise each patch reads within one block of that many inputs, and they come in
 * the order of the blocks, so that each block has to be fetched only once. */
bool tg_matrix_patches(const TgMatrix *matrix, int block, const TgLineSpec *spec,
                       TgPatches *patches);

/* Rows of an image for a patch to mix. */
typedef struct {
  TgView in, out; /* they begin at the patch's first input and output */
  int samples;
  bool bypasses_cache; /* only if the patch does not add, and the output's rows are aligned */
  int ahead;           /* how many rows after the patch's outputs to prefetch */
} TgMix;

typedef void TgMixRoutine(const TgPatch *patch, const TgMix *mix);
