#include "filter.h"

#include <math.h>

/* GIMP asks for a result in chunks. Beyond this reach their margins cost more than one run over
 * everything does. */
#define MAX_LOCAL_REACH 256

void *tg_settings_at_scale(const TgFilter *filter, const void *settings, double scale)
{
  void *scaled = g_memdup2(settings, filter->list.settings_size);
  for (const TgParameter *const *p = filter->list.parameters; *p; p++)
    if ((*p)->is_length)
      tg_parameter_set(*p, scaled, tg_parameter_get(*p, scaled) * scale);
  if (filter->rescale)
    filter->rescale(scaled, scale);
  return scaled;
}

void *tg_settings_for_format(const TgFilter *filter, const void *settings, const Babl *stored)
{
  void *suited = g_memdup2(settings, filter->list.settings_size);
  if (filter->suit_precision)
    filter->suit_precision(suited, babl_format_get_type(stored, 0));
  return suited;
}

gboolean tg_footprint_is_global(const TgFootprint *footprint)
{
  return !footprint->is_identity &&
         (footprint->wraps || MAX(footprint->reach_x, footprint->reach_y) > MAX_LOCAL_REACH);
}

static GeglRectangle grown(const GeglRectangle *area, int x, int y)
{
  if (gegl_rectangle_is_empty(area) || gegl_rectangle_is_infinite_plane(area))
    return *area;
  return (GeglRectangle){area->x - x, area->y - y, area->width + 2 * x, area->height + 2 * y};
}

GeglRectangle tg_footprint_bounds(const TgFootprint *footprint, const GeglRectangle *input)
{
  double limit = footprint->growth_per_area > 0
                     ? ceil(cbrt(footprint->growth_per_area * input->width * input->height))
                     : G_MAXINT;
  return grown(input, (int)MIN(footprint->growth_x, limit), (int)MIN(footprint->growth_y, limit));
}

GeglRectangle tg_footprint_window(const TgFootprint *footprint, const GeglRectangle *bounds,
                                  const GeglRectangle *area)
{
  GeglRectangle window = grown(area, footprint->reach_x, footprint->reach_y);
  if (gegl_rectangle_is_infinite_plane(bounds))
    return window;

  GeglRectangle inside;
  if (!gegl_rectangle_intersect(&inside, &window, bounds) || !footprint->wraps)
    return inside;
  if (inside.width < window.width) {
    inside.x = bounds->x;
    inside.width = bounds->width;
  }
  if (inside.height < window.height) {
    inside.y = bounds->y;
    inside.height = bounds->height;
  }
  return inside;
}

/* What babl puts after a component's name: nothing for linear light, ' for the profile's tone
 * curve, and ~ for sRGB's. */
static const char *curve_mark(const Babl *stored, TgSpace space)
{
  BablModelFlag flags = babl_get_model_flags(stored);
  if (space != TG_SPACE_STORED)
    return space == TG_SPACE_LINEAR ? "" : "'";
  return flags & BABL_MODEL_FLAG_LINEAR ? "" : flags & BABL_MODEL_FLAG_PERCEPTUAL ? "~" : "'";
}

const Babl *tg_working_format_after(const Babl *stored, const Babl *source, TgSpace space)
{
  BablModelFlag flags = babl_get_model_flags(source);
  const Babl *type = babl_format_get_type(source, 0);
  gboolean beyond_float = type == babl_type("double") || type == babl_type("u32");

  g_autoptr(GString) encoding = g_string_new(NULL);
  for (const char *component = flags & BABL_MODEL_FLAG_GRAY ? "Y" : "RGB"; *component; component++)
    g_string_append_printf(encoding, "%c%s", *component, curve_mark(stored, space));
  /* Not premultiplied: babl's premultiplied formats let a trace of hidden color through. */
  g_string_append_printf(encoding, "%s %s", babl_format_has_alpha(source) ? "A" : "",
                         beyond_float ? "double" : "float");
  return babl_format_with_space(encoding->str, flags & BABL_MODEL_FLAG_CMYK ? NULL : source);
}

const Babl *tg_working_format(const Babl *stored, TgSpace space)
{
  return tg_working_format_after(stored, stored, space);
}

TgLayout tg_layout_of(const Babl *working_format, const GeglRectangle *area)
{
  gboolean is_double = babl_format_get_type(working_format, 0) == babl_type("double");
  return (TgLayout){area->width, area->height, babl_format_get_n_components(working_format),
                    is_double ? TG_DOUBLE : TG_FLOAT};
}
