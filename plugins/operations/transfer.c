#include "transfer.h"

GeglRectangle tg_at_level(const GeglRectangle *area, int level)
{
  int x = area->x >> level, y = area->y >> level;
  return (GeglRectangle){x, y, ((area->x + area->width - 1) >> level) + 1 - x,
                         ((area->y + area->height - 1) >> level) + 1 - y};
}

static GeglRectangle in_buffer_coordinates(const TgTransfer *transfer, const TgRect *part)
{
  return (GeglRectangle){transfer->window.x + part->x, transfer->window.y + part->y, part->width,
                         part->height};
}

/* Stored samples are fetched into the end of each row, and decoded in place. */
static bool read_input(void *user, const TgRect *part, void *pixels, ptrdiff_t stride)
{
  const TgTransfer *transfer = user;
  const TgRender *render = transfer->render;
  GeglRectangle area = in_buffer_coordinates(transfer, part);
  ptrdiff_t gap = (ptrdiff_t)area.width * (babl_format_get_bytes_per_pixel(render->format) -
                                           babl_format_get_bytes_per_pixel(transfer->read_format));
  char *row = pixels;
  gegl_buffer_get(transfer->input, &area, tg_level_scale(render->level), transfer->read_format,
                  row + gap, (int)stride, GEGL_ABYSS_NONE);
  for (int y = 0; transfer->decoder && y < area.height; y++, row += stride)
    tg_decode(transfer->decoder, row + gap, (float *)row, area.width);
  return true;
}

static bool read_weights(void *user, const TgRect *part, void *pixels, ptrdiff_t stride)
{
  const TgTransfer *transfer = user;
  const TgRender *render = transfer->render;
  GeglRectangle area = in_buffer_coordinates(transfer, part);
  area.x += render->weights_x >> render->level;
  area.y += render->weights_y >> render->level;
  gegl_buffer_get(transfer->weights, &area, tg_level_scale(render->level), transfer->weights_format,
                  pixels, (int)stride, GEGL_ABYSS_NONE);
  return true;
}

static void encode_row(const TgTransfer *transfer, float *row, int x, int y, int count)
{
  const TgRender *render = transfer->render;
  if (transfer->rough_curve)
    tg_tone_curve_invert_floats(transfer->rough_curve, row, count);
  else if (transfer->fish)
    babl_process(transfer->fish, row, row, count);
  if (transfer->dithers)
    tg_encode_dithered(transfer->encoder, row, row, count, x - (render->layer_x >> render->level),
                       y - (render->layer_y >> render->level));
  else
    tg_encode(transfer->encoder, row, row, count);
}

static bool write_output(void *user, const TgRect *part, void *pixels, ptrdiff_t stride)
{
  const TgTransfer *transfer = user;
  const TgRender *render = transfer->render;
  GeglRectangle given = in_buffer_coordinates(transfer, part), wanted;
  if (!gegl_rectangle_intersect(&wanted, &given, &transfer->area))
    return true;
  ptrdiff_t pixel_size = babl_format_get_bytes_per_pixel(render->format);
  char *first = (char *)pixels + (wanted.y - given.y) * stride + (wanted.x - given.x) * pixel_size;
  for (int y = 0; transfer->encoder && y < wanted.height; y++)
    encode_row(transfer, (float *)(first + y * stride), wanted.x, wanted.y + y, wanted.width);
  gegl_buffer_set(render->output, &wanted, render->level, transfer->written_format, first,
                  (int)stride);
  return true;
}

static void choose_encoder(TgTransfer *transfer)
{
  const TgRender *render = transfer->render;
  const Babl *dithered = render->footprint.dithers && render->stored
                             ? tg_dithered_format(render->stored, render->format)
                             : NULL;
  const Babl *target = dithered ? dithered : gegl_buffer_get_format(render->output);
  transfer->dithers = dithered != NULL;
  TgConversion conversion = tg_conversion_between(target, render->format);
  transfer->encoder = conversion.codec;
  transfer->rough_curve = conversion.rough_curve;
  gboolean needs_encoder =
      conversion.rough_curve || (dithered && tg_format_has_type(render->format, "float"));
  if (needs_encoder && !transfer->encoder) {
    const Babl *curved = tg_format_with_curve(target, target, "float");
    transfer->fish = babl_fish(render->format, curved);
    transfer->encoder = tg_conversion_between(target, curved).codec;
  }
  transfer->written_format = transfer->encoder ? target : render->format;
}

TgTransfer tg_transfer(const TgRender *render, GeglBuffer *input, const GeglRectangle *window,
                       const GeglRectangle *area)
{
  gboolean is_float = tg_format_has_type(render->format, "float");
  TgTransfer transfer = {render,
                         tg_at_level(window, render->level),
                         tg_at_level(area, render->level),
                         input,
                         render->weights,
                         .weights_format = babl_format(is_float ? "Y float" : "Y double")};
  /* GEGL averages a mipmap's pixels in the format that it is asked for. */
  const Babl *stored = gegl_buffer_get_format(input);
  transfer.decoder =
      render->level == 0 ? tg_conversion_between(stored, render->format).codec : NULL;
  transfer.read_format = transfer.decoder ? stored : render->format;
  if (render->output)
    choose_encoder(&transfer);
  return transfer;
}

TgPicture tg_transfer_picture(TgTransfer *transfer)
{
  const TgRender *render = transfer->render;
  const GeglRectangle *window = &transfer->window, *area = &transfer->area;
  TgPicture picture = TG_PICTURE_INIT;
  picture.layout = tg_layout_of(render->format, window);
  picture.alpha = babl_format_has_alpha(render->format) ? TG_ALPHA_BLUR : TG_ALPHA_NONE;
  picture.stream = (TgStream){read_input, write_output, transfer};
  picture.read_weights = render->weights ? read_weights : NULL;
  picture.wanted = (TgRect){area->x - window->x, area->y - window->y, area->width, area->height};
  return picture;
}
