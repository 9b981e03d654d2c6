/* A pass reads one image and writes another, as jobs that may run in any order and at once. */
#pragma once

#include "routines.h"
#include "tiling.h"

/* How many rows of the source a reducing pass reads at a time. */
#define TG_REDUCE_BLOCK 32

typedef enum {
  TG_PASS_COPY,
  TG_PASS_TAPS,    /* short taps on both axes; not in place */
  TG_PASS_EULER,   /* a few Euler steps, tile by tile; not in place */
  TG_PASS_ROWS,    /* bundles along the rows; may change the width */
  TG_PASS_COLUMNS, /* bundles down the columns; both images are in memory */
  TG_PASS_REDUCE,  /* down the columns to the coarse grid, which is in memory */
  TG_PASS_EXPAND,  /* from the coarse grid back to all the rows */
} TgPassKind;

typedef struct {
  TgPassKind kind;
  union {
    TgTileFilter tiles;
    TgLineFilter lines;
    TgPatches patches;
  };
} TgPass;

typedef struct {
  const TgPass *pass;
  const TgRoutines *routines;
  TgBoundary boundary;
  int channels;
  TgPort from, to;
  /* The rows of `to` that are written, from a multiple of TG_PATCH_OUTPUTS. */
  int first_row, end_row;
  bool bypasses_cache; /* `to` is written with store_bypassing() where possible */
} TgPassRun;

/* These may be called before the images have any memory. The tiling points to `run`. */
TgTiling tg_pass_tiling(const TgPassRun *run);
/* The most pixels that a job reads from a stream, or writes to one, in one call. */
size_t tg_pass_transfer_pixels(const TgPassRun *run);
