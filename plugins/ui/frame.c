#include "frame.h"

#define ENCODING "R'G'B'A float"
#define COMPONENTS 4

TgFrame *tg_frame_new(GeglBuffer *buffer, double buffer_scale, const GeglRectangle *area,
                      double scale)
{
  float *samples = g_try_new(float, (gsize)COMPONENTS * area->width * area->height);
  if (!samples)
    return NULL;
  const Babl *stored = gegl_buffer_get_format(buffer);
  gboolean is_gray = (babl_get_model_flags(stored) & BABL_MODEL_FLAG_GRAY) != 0;
  TgFrame *frame = g_atomic_rc_box_new(TgFrame);
  *frame =
      (TgFrame){*area, scale, babl_format_with_space(ENCODING, is_gray ? NULL : stored), samples};
  gegl_buffer_get(buffer, area, scale / buffer_scale, frame->format, samples, GEGL_AUTO_ROWSTRIDE,
                  GEGL_ABYSS_CLAMP);
  return frame;
}

TgFrame *tg_frame_ref(TgFrame *frame)
{
  return g_atomic_rc_box_acquire(frame);
}

static void clear(gpointer frame)
{
  g_free(((TgFrame *)frame)->samples);
}

void tg_frame_unref(TgFrame *frame)
{
  g_atomic_rc_box_release_full(frame, clear);
}

GimpColorProfile *tg_source_profile_new(TgSource *source)
{
  GimpDrawable *drawable = tg_source_drawable(source);
  GimpColorProfile *profile = NULL;
  if (gimp_drawable_is_rgb(drawable))
    profile = gimp_image_get_color_profile(gimp_item_get_image(GIMP_ITEM(drawable)));
  return profile ? profile : gimp_color_profile_new_rgb_srgb();
}

cairo_surface_t *tg_frame_to_surface(const TgFrame *frame, GimpColorProfile *profile,
                                     GimpColorConfig *config, GtkWidget *widget)
{
  int width = frame->area.width, height = frame->area.height;
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
  guchar *pixels = cairo_image_surface_get_data(surface);
  if (!pixels)
    return surface;

  /* The profiles say what the numbers mean, so babl is told of no space. */
  const Babl *format = babl_format(ENCODING);
  g_autoptr(GimpColorTransform) transform =
      gimp_widget_get_color_transform(widget, config, profile, format, format, NULL,
                                      GIMP_COLOR_RENDERING_INTENT_RELATIVE_COLORIMETRIC, FALSE);
  const Babl *to_cairo = babl_fish(format, babl_format("cairo-ARGB32"));
  float *row = g_new(float, (gsize)COMPONENTS *width);
  for (gsize y = 0; y < (gsize)height; y++) {
    const float *samples = frame->samples + y * COMPONENTS * width;
    if (transform) {
      gimp_color_transform_process_pixels(transform, format, samples, format, row, width);
      samples = row;
    }
    /* A color above 1 would overflow when cairo composites it. NaN becomes 0. */
    for (int i = 0; i < COMPONENTS * width; i++)
      row[i] = samples[i] > 0 ? MIN(samples[i], 1) : 0;
    babl_process(to_cairo, row, pixels + y * cairo_image_surface_get_stride(surface), width);
  }
  g_free(row);
  cairo_surface_mark_dirty(surface);
  return surface;
}
