/* The layer that is split, as it looks: its pixels, with its effects, and how they meet the layers
 * below. Only tg_original_hide_under() changes the image. */
#pragma once

#include "../progress.h"

#include <libgimp/gimp.h>

typedef struct {
  GimpLayer *layer;
  /* For a group or a layer with effects: what it shows, as a layer that is in no image. */
  GimpLayer *shown;
  int x, y;            /* the offsets of `pixels` */
  GimpLayerMask *mask; /* NULL if there is none, or if it is in the pixels */
  GeglBuffer *pixels;  /* in this process, once they are read */
  gboolean is_translucent;
} TgOriginal;

/* Checks that a group above the layer can look like it. */
gboolean tg_check_original(GimpLayer *layer, GError **error);

/* It may need a scratch image for a moment, so it comes before the progress bar, whose Cancel would
 * leave that behind. tg_original_read() has to follow. */
TgOriginal tg_original_open(GimpLayer *layer);

/* Deletes `shown`. `pixels` are to be unreferenced. */
void tg_original_read(TgOriginal *original, TgProgress progress);

/* A copy of `mask` that belongs to no layer. */
GimpLayerMask *tg_original_copy_mask(const TgOriginal *original, TgProgress progress);

/* A group with the layer's opacity and mode, which is in no image. */
GimpLayer *tg_original_group_new(const TgOriginal *original, const char *name);

/* Hides the layer if it would show through that group, as it does if the group `is_translucent`. */
void tg_original_hide_under(const TgOriginal *original, gboolean is_translucent);
