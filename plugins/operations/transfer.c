#include "transfer.h"

#include "replace-mode.h"

/* A result is mixed by a mask in pieces of this size. Most of them are selected fully or not at
 * all. */
#define MIXED_WIDTH 128
#define MIXED_HEIGHT 32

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

static GeglRectangle on_weights(const TgRender *render, GeglRectangle area)
{
  area.x += render->weights_x >> render->level;
  area.y += render->weights_y >> render->level;
  return area;
}

static bool read_input(void *user, const TgRect *part, void *pixels, ptrdiff_t stride)
{
  const TgTransfer *transfer = user;
  GeglRectangle area = in_buffer_coordinates(transfer, part);
  tg_read_decoded(&transfer->decoding, transfer->input, &area,
                  tg_level_scale(transfer->render->level), GEGL_ABYSS_NONE,
                  &(TgView){pixels, stride});
  return true;
}

static bool read_weights(void *user, const TgRect *part, void *pixels, ptrdiff_t stride)
{
  const TgTransfer *transfer = user;
  const TgRender *render = transfer->render;
  GeglRectangle area = on_weights(render, in_buffer_coordinates(transfer, part));
  gegl_buffer_get(transfer->weights, &area, tg_level_scale(render->level), transfer->weights_format,
                  pixels, (int)stride, GEGL_ABYSS_NONE);
  return true;
}

static gboolean are_all_1(const float *shares, int count)
{
  int others = 0;
  for (int i = 0; i < count; i++)
    others += shares[i] != 1;
  return others == 0;
}

static void mix_tile(const TgTransfer *transfer, const GeglRectangle *area, TgView filtered)
{
  const TgRender *render = transfer->render;
  double scale = tg_level_scale(render->level);
  int channels = babl_format_get_n_components(render->format);
  int colors = channels - babl_format_has_alpha(render->format);
  ptrdiff_t width = area->width, count = width * area->height;
  float *shares = gegl_scratch_new(float, count * (1 + channels)), *before = shares + count;
  GeglRectangle on_mask = on_weights(render, *area);
  tg_read_decoded(&transfer->mask_decoding, render->mask, &on_mask, scale, GEGL_ABYSS_NONE,
                  &(TgView){shares, width * (ptrdiff_t)sizeof(float)});

  /* What a codec decodes is never missing. */
  gboolean may_be_missing = !transfer->decoding.codec;
  if (may_be_missing || !are_all_1(shares, (int)count)) {
    tg_read_decoded(&transfer->decoding, transfer->input, area, scale, GEGL_ABYSS_NONE,
                    &(TgView){before, width * channels * (ptrdiff_t)sizeof(float)});
    for (ptrdiff_t y = 0; y < area->height; y++) {
      float *row = (float *)((char *)filtered.pixels + y * filtered.stride);
      const float *old = before + y * width * channels, *share = shares + y * width;
      for (ptrdiff_t x = 0; x < width; x++)
        if (share[x] != 1)
          tg_replace_pixel(old + x * channels, row + x * channels, share[x], channels, colors,
                           row + x * channels);
      if (may_be_missing)
        tg_keep_missing(old, row, area->width * channels);
    }
  }
  gegl_scratch_free(shares);
}

static void mix_by_mask(const TgTransfer *transfer, const GeglRectangle *area, TgView filtered)
{
  ptrdiff_t pixel_size = babl_format_get_bytes_per_pixel(transfer->render->format);
  for (int y = 0; y < area->height; y += MIXED_HEIGHT) {
    for (int x = 0; x < area->width; x += MIXED_WIDTH) {
      GeglRectangle tile = {area->x + x, area->y + y, MIN(MIXED_WIDTH, area->width - x),
                            MIN(MIXED_HEIGHT, area->height - y)};
      char *first = (char *)filtered.pixels + y * filtered.stride + x * pixel_size;
      mix_tile(transfer, &tile, (TgView){first, filtered.stride});
    }
  }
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
  if (render->mask)
    mix_by_mask(transfer, &wanted, (TgView){first, stride});
  for (int y = 0; y < wanted.height; y++)
    tg_encode_row(&transfer->encoding, first + y * stride, wanted.width,
                  wanted.x - (render->layer.x >> render->level),
                  wanted.y + y - (render->layer.y >> render->level));
  gegl_buffer_set(render->output, &wanted, render->level, transfer->encoding.format, first,
                  (int)stride);
  return true;
}

/* GEGL averages a mipmap's pixels in the format that it is asked for. */
static TgConversion decoding_of(GeglBuffer *buffer, const Babl *working_format, int level)
{
  return level == 0 ? tg_decoding(gegl_buffer_get_format(buffer), working_format)
                    : tg_no_conversion(working_format);
}

static TgConversion encoding_for(const TgRender *render)
{
  const Babl *dithered = render->footprint.dithers && render->stored
                             ? tg_dithered_format(render->stored, render->format)
                             : NULL;
  return tg_encoding(dithered ? dithered : gegl_buffer_get_format(render->output), render->format,
                     dithered != NULL);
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
                         .weights_format = babl_format(is_float ? "Y float" : "Y double"),
                         .decoding = decoding_of(input, render->format, render->level)};
  if (render->output)
    transfer.encoding = encoding_for(render);
  if (render->stored) {
    tg_decode_as_babl_encodes(&transfer.decoding, render->stored);
    if (render->output)
      tg_encode_as_babl_encodes(&transfer.encoding, render->stored);
  }
  if (render->mask)
    transfer.mask_decoding = decoding_of(
        render->mask, tg_mask_format(gegl_buffer_get_format(render->mask)), render->level);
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
