#include "analytic-responses.h"

#include "driver/plan.h"
#include "driver/tiling.h"

static TgLayout padded_layout(const TgResponses *responses, const TgAnalytic *analytic)
{
  TgLayout layout = tg_analytic_layout(analytic);
  layout.width += 2 * responses->pad;
  layout.height += 2 * responses->pad;
  return layout;
}

static TgPort blank_image(const TgResponses *responses, const TgAnalytic *analytic)
{
  TgLayout layout = padded_layout(responses, analytic);
  return tg_blank_image(layout.width, layout.height, tg_analytic_pixel_size(analytic));
}

/* The planes are loaded into the last image, so its own response is made last, in place. */
static TgConvolution convolution_of(const TgResponses *responses, int index,
                                    const TgAnalytic *analytic)
{
  return (TgConvolution){responses->designs[index], analytic->boundary,
                         .layout = padded_layout(responses, analytic),
                         .source = responses->images[responses->count - 1].view,
                         .target = responses->images[index].view};
}

typedef struct {
  TgPort source, target;
  TgBoundary boundary;
  int pad;
} Loading;

/* A tile at the picture's edge also fills in the padding beside it. */
static bool load_tile(const void *data, const TgRect *area, char *workspace)
{
  (void)workspace;
  const Loading *loading = data;
  int pad = loading->pad, right = area->x + area->width, bottom = area->y + area->height;
  TgRect window = {area->x == 0 ? -pad : area->x, area->y == 0 ? -pad : area->y, 0, 0};
  window.width = right + (right == loading->source.width ? pad : 0) - window.x;
  window.height = bottom + (bottom == loading->source.height ? pad : 0) - window.y;
  return tg_port_read_extended(
      &loading->source, &window, loading->boundary,
      tg_view_at(loading->target.view, window.x + pad, window.y + pad, loading->target.pixel_size));
}

static bool load(const TgResponses *responses, TgAnalytic *analytic, TgPhase phase)
{
  const TgLayout *layout = &analytic->picture.layout;
  const TgPort *target = &responses->images[responses->count - 1];
  TgStream stream = tg_analytic_stream(analytic);
  Loading loading = {
      {{0}, &stream, layout->width, layout->height, .pixel_size = target->pixel_size},
      *target,
      analytic->boundary,
      responses->pad};
  TgTiling tiling = tg_tiling(layout->width, layout->height, target->pixel_size);
  tiling.func = load_tile;
  tiling.data = &loading;
  return tg_tiling_run(&tiling, phase);
}

bool tg_responses_make(TgResponses *responses, TgAnalytic *analytic, TgPhase phase)
{
  TgPort image = blank_image(responses, analytic);
  char *memory =
      tg_context_alloc(phase.context, tg_size_mul(tg_image_bytes(&image), responses->count));
  if (!memory)
    return false;
  for (int i = 0; i < responses->count; i++) {
    responses->images[i] = image;
    responses->images[i].view.pixels = memory + i * tg_image_bytes(&image);
  }

  bool done = load(responses, analytic, tg_phase_part(phase, 1.0 / (2 * responses->count + 1)));
  for (int i = 0; i < responses->count && done; i++) {
    TgConvolution convolution = convolution_of(responses, i, analytic);
    done = tg_convolve(&convolution, tg_phase_part(phase, 1.0 / (responses->count - i)));
  }
  return done;
}

size_t tg_responses_memory(const TgResponses *responses, const TgAnalytic *analytic,
                           size_t later_bytes, int threads)
{
  TgPort image = blank_image(responses, analytic);
  size_t working = later_bytes;
  /* Counting only asks whether the source is the target, so any addresses will do. */
  char addresses[TG_MAX_RESPONSES];
  for (int i = 0; i < responses->count; i++) {
    TgConvolution convolution = convolution_of(responses, i, analytic);
    convolution.source = (TgView){&addresses[responses->count - 1], image.view.stride};
    convolution.target = (TgView){&addresses[i], image.view.stride};
    working = tg_size_max(working, tg_convolution_memory(&convolution, threads));
  }
  return tg_size_add(tg_size_mul(tg_image_bytes(&image), responses->count), working);
}
