/* What the methods of sharpening share. */
#pragma once

#include "adaptive/adaptive.h"
#include "picture/picture.h"
#include "truegauss-sharpen.h"

typedef struct {
  TgSharpenParams params;
  TgPicture picture; /* not empty */
  int colors;
} TgSharpening;

/* The data of its functions is a TgSharpening. */
typedef struct {
  TgPictureFunc *run;
  TgPictureMemory *memory;
  int (*reach)(const TgSharpenParams *params);
} TgSharpener;

extern const TgSharpener tg_restorer, tg_unsharp_mask, tg_inverter;

/* As tg_sharpen_tile_side(), for parameters that are valid and change the picture. */
int tg_restore_tile_side(const TgSharpenParams *params);

/* The same picture as the denoiser's windows take it. Its `levels` are left to the caller. */
TgAdaptive tg_as_adaptive(const TgSharpening *sharpening);
