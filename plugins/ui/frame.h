/* A frame is the part of a picture that is in view, reduced to the zoom if that is below 100 %. */
#pragma once

#include "source.h"

#include <libgimp/gimpui.h>

typedef struct {
  GeglRectangle area; /* in the picture's coordinates, times `scale` */
  double scale;       /* at most 1 */
  const Babl *format; /* R'G'B'A float, in the picture's RGB space */
  float *samples;
} TgFrame;

/* Reads `area` from a buffer that holds the picture at `buffer_scale`. It may be called on any
 * thread. Returns NULL if memory is short. */
TgFrame *tg_frame_new(GeglBuffer *buffer, double buffer_scale, const GeglRectangle *area,
                      double scale);
TgFrame *tg_frame_ref(TgFrame *frame);
void tg_frame_unref(TgFrame *frame);

/* The profile of frames of the source: the image's if it is RGB and has one, else sRGB. */
GimpColorProfile *tg_source_profile_new(TgSource *source);

/* The frame in the colors of the widget's monitor, by the user's color management. */
cairo_surface_t *tg_frame_to_surface(const TgFrame *frame, GimpColorProfile *profile,
                                     GimpColorConfig *config, GtkWidget *widget);
