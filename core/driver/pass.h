/* A pass reads one image and writes another, as jobs that may run in any order and at once. */
#pragma once

#include "port.h"
#include "routines.h"

/* Rows of the source that a reducing pass takes at a time. */
#define TG_REDUCE_BLOCK 32

typedef enum {
  TG_PASS_COPY,
  TG_PASS_STRIPS,  /* short taps on both axes; not in place */
  TG_PASS_EULER,   /* a few steps, tile by tile; not in place */
  TG_PASS_ROWS,    /* may change the width */
  TG_PASS_COLUMNS, /* between images in memory */
  TG_PASS_REDUCE,  /* to fewer rows, in memory */
  TG_PASS_EXPAND,  /* and back */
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
  int first_row, end_row; /* of `to` that are written; the first is a patch's first */
  bool bypasses_cache;    /* when it can, writing `to` */
  char *workspace;        /* a share of `workspace_size` for each worker */
  size_t workspace_size;
} TgPassRun;

/* Neither needs the workspace or the images' pixels. */
int tg_pass_jobs(const TgPassRun *run);
size_t tg_pass_workspace(const TgPassRun *run);

/* A TgJobFunc of a TgPassRun. */
bool tg_pass_job(const void *context, int job, int worker);
