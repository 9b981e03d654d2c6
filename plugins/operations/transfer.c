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

void tg_copy_at_level(GeglBuffer *from, GeglBuffer *to, const GeglRectangle *area, int level)
{
  if (level == 0) {
    gegl_buffer_copy(from, area, GEGL_ABYSS_NONE, to, area);
    return;
  }
  const Babl *format = gegl_buffer_get_format(to);
  GeglRectangle row = tg_at_level(area, level);
  g_autofree void *pixels = g_malloc_n(row.width, babl_format_get_bytes_per_pixel(format));
  int end = row.y + row.height;
  for (row.height = 1; row.y < end; row.y++) {
    gegl_buffer_get(from, &row, tg_level_scale(level), format, pixels, GEGL_AUTO_ROWSTRIDE,
                    GEGL_ABYSS_NONE);
    gegl_buffer_set(to, &row, level, format, pixels, GEGL_AUTO_ROWSTRIDE);
  }
}

static GeglRectangle in_buffer_coordinates(const TgTransfer *transfer, const TgRect *part)
{
  return (GeglRectangle){transfer->window.x + part->x, transfer->window.y + part->y, part->width,
                         part->height};
}

static GeglRectangle on_aux(const TgTransfer *transfer, GeglRectangle area)
{
  area.x += transfer->render->spec.aux_x >> transfer->level;
  area.y += transfer->render->spec.aux_y >> transfer->level;
  return area;
}

static bool read_input(void *user, const TgRect *part, void *pixels, ptrdiff_t stride)
{
  const TgTransfer *transfer = user;
  GeglRectangle area = in_buffer_coordinates(transfer, part);
  tg_read_decoded(&transfer->decoding, transfer->input, &area, tg_level_scale(transfer->level),
                  GEGL_ABYSS_NONE, &(TgView){pixels, stride});
  return true;
}

static bool read_weights(void *user, const TgRect *part, void *pixels, ptrdiff_t stride)
{
  const TgTransfer *transfer = user;
  GeglRectangle area = on_aux(transfer, in_buffer_coordinates(transfer, part));
  tg_read_decoded(&transfer->aux_decoding, transfer->aux, &area, tg_level_scale(transfer->level),
                  GEGL_ABYSS_NONE, &(TgView){pixels, stride});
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
  double scale = tg_level_scale(transfer->level);
  int channels = babl_format_get_n_components(render->format);
  int colors = channels - babl_format_has_alpha(render->format);
  ptrdiff_t width = area->width, count = width * area->height;
  float *shares = gegl_scratch_new(float, count * (1 + channels)), *before = shares + count;
  GeglRectangle on_mask = on_aux(transfer, *area);
  tg_read_decoded(&transfer->aux_decoding, transfer->aux, &on_mask, scale, GEGL_ABYSS_NONE,
                  &(TgView){shares, width * (ptrdiff_t)sizeof(float)});

  const TgToneCurve *curve =
      render->spec.aux == TG_AUX_SELECTION ? tg_tone_curve_of(render->format) : NULL;
  TgCurveChange to_light = {.applied = {curve}}, from_light = {.inverted = {curve}};

  /* What a codec decodes is never missing. */
  gboolean may_be_missing = !transfer->decoding.codec;
  if (may_be_missing || !are_all_1(shares, (int)count)) {
    tg_read_decoded(&transfer->decoding, transfer->input, area, scale, GEGL_ABYSS_NONE,
                    &(TgView){before, width * channels * (ptrdiff_t)sizeof(float)});
    for (ptrdiff_t y = 0; y < area->height; y++) {
      float *row = (float *)((char *)filtered.pixels + y * filtered.stride);
      float *old = before + y * width * channels;
      const float *share = shares + y * width;
      tg_change_curve(&to_light, render->format, old, area->width);
      tg_change_curve(&to_light, render->format, row, area->width);
      for (ptrdiff_t x = 0; x < width; x++)
        if (share[x] != 1)
          tg_replace_pixel(old + x * channels, row + x * channels, share[x], channels, colors,
                           row + x * channels);
      if (may_be_missing)
        tg_keep_missing(old, row, area->width * channels);
      tg_change_curve(&from_light, render->format, row, area->width);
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
  if (tg_aux_mixes(render->spec.aux))
    mix_by_mask(transfer, &wanted, (TgView){first, stride});
  for (int y = 0; y < wanted.height; y++)
    tg_encode_row(&transfer->encoding, first + y * stride, wanted.width,
                  wanted.x - (render->spec.layer.x >> transfer->level),
                  wanted.y + y - (render->spec.layer.y >> transfer->level));
  gegl_buffer_set(transfer->output, &wanted, transfer->level, transfer->encoding.format, first,
                  (int)stride);
  return true;
}

/* GEGL averages a mipmap's pixels in the format that it is asked for. */
static TgConversion decoding_of(GeglBuffer *buffer, const Babl *working_format, int level)
{
  return level == 0 ? tg_decoding(gegl_buffer_get_format(buffer), working_format)
                    : tg_no_conversion(working_format);
}

static TgConversion encoding_for(const TgRender *render, GeglBuffer *output)
{
  /* A draft is enlarged or reduced again, which would spoil the pattern. */
  const Babl *dithered = render->footprint.dithers && render->spec.scale == 1
                             ? tg_dithered_format(render->spec.stored, render->format)
                             : NULL;
  return tg_encoding(dithered ? dithered : gegl_buffer_get_format(output), render->format,
                     dithered != NULL);
}

TgTransfer tg_transfer(const TgRender *render, int level, const GeglRectangle *window,
                       const GeglRectangle *area, GeglBuffer *output)
{
  TgTransfer transfer = {render, level, tg_at_level(window, level), tg_at_level(area, level),
                         .output = output};
  if (output) {
    transfer.encoding = encoding_for(render, output);
    tg_encode_as_babl_encodes(&transfer.encoding, render->spec.stored);
  }
  return transfer;
}

void tg_transfer_set_input(TgTransfer *transfer, GeglBuffer *input, GeglBuffer *aux)
{
  const TgRender *render = transfer->render;
  g_set_object(&transfer->input, input);
  g_set_object(&transfer->aux, aux);
  transfer->decoding = decoding_of(input, render->format, transfer->level);
  tg_decode_as_babl_encodes(&transfer->decoding, render->spec.stored);
  if (tg_aux_mixes(render->spec.aux))
    transfer->aux_decoding =
        decoding_of(aux, tg_mask_format(gegl_buffer_get_format(aux)), transfer->level);
  else if (render->spec.aux == TG_AUX_WEIGHTS)
    transfer->aux_decoding = tg_no_conversion(
        babl_format(tg_format_has_type(render->format, "float") ? "Y float" : "Y double"));
}

void tg_transfer_clear(TgTransfer *transfer)
{
  g_clear_object(&transfer->input);
  g_clear_object(&transfer->aux);
}

TgPicture tg_transfer_picture(TgTransfer *transfer)
{
  const TgRender *render = transfer->render;
  const GeglRectangle *window = &transfer->window, *area = &transfer->area;
  TgPicture picture = TG_PICTURE_INIT;
  picture.layout = tg_layout_of(render->format, window);
  picture.alpha = babl_format_has_alpha(render->format) ? TG_ALPHA_BLUR : TG_ALPHA_NONE;
  picture.stream = (TgStream){read_input, write_output, transfer};
  picture.read_weights = render->spec.aux == TG_AUX_WEIGHTS ? read_weights : NULL;
  picture.wanted = (TgRect){area->x - window->x, area->y - window->y, area->width, area->height};
  return picture;
}
