/* The layer that is split, as it looks: its pixels, with its effects, and how they meet the layers
 * below. */
#pragma once

#include <libgimp/gimp.h>

typedef struct {
  GimpLayer *layer;
  GeglBuffer *pixels;  /* in this process */
  int x, y;            /* their offsets */
  GimpLayerMask *mask; /* NULL if there is none, or if it is in the pixels */
} TgOriginal;

/* Leaves the image as it is. `pixels` are to be unreferenced. */
TgOriginal tg_original_read(GimpLayer *layer);

gboolean tg_original_is_translucent(const TgOriginal *original);

/* Gives the group, which has its layers and lies just above, the original's opacity, mode and mask.
 * Hides the original if it would show through, as it does if the group `is_translucent`. */
void tg_original_hand_over(const TgOriginal *original, GimpLayer *group, gboolean is_translucent);

/* Writes all of a drawable. */
void tg_fill_drawable(GimpDrawable *drawable, GeglBuffer *pixels);
