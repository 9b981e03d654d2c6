#include "analytic-responses.h"

#include "base/error.h"
#include "base/memory.h"
#include "driver/part.h"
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

static TgPlan *plan_of(const TgResponses *responses, int index, const TgAnalytic *analytic,
                       TgError *error)
{
  TgLayout layout = padded_layout(responses, analytic);
  return tg_plan_new(&responses->designs[index], &layout, analytic->boundary, &(TgRect){0}, error);
}

typedef struct {
  TgPort source, target;
  TgBoundary boundary;
  int pad;
} Loading;

/* A tile at the picture's edge also fills in the padding beside it. */
static bool load_tile(const void *context, const TgRect *area, char *workspace)
{
  (void)workspace;
  const Loading *loading = context;
  int pad = loading->pad, right = area->x + area->width, bottom = area->y + area->height;
  TgRect window = {area->x == 0 ? -pad : area->x, area->y == 0 ? -pad : area->y, 0, 0};
  window.width = right + (right == loading->source.width ? pad : 0) - window.x;
  window.height = bottom + (bottom == loading->source.height ? pad : 0) - window.y;
  return tg_port_read_extended(
      &loading->source, &window, loading->boundary,
      tg_view_at(loading->target.view, window.x + pad, window.y + pad, loading->target.pixel_size));
}

static bool load(const TgResponses *responses, TgAnalytic *analytic, const TgRunOptions *options,
                 double share, TgError *error)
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
  tiling.context = &loading;
  return tg_tiling_run(&tiling, options, responses->bytes, 0, share, error);
}

/* The planes were loaded into the last image, so its own response is made last, in place. */
static bool respond(const TgResponses *responses, int index, const TgAnalytic *analytic,
                    TgPart *part, TgError *error)
{
  TgRunOptions options = tg_part_options(part, responses->bytes);
  TgPlan *plan = plan_of(responses, index, analytic, error);
  bool done = plan && tg_plan_run(plan, &responses->images[responses->count - 1].view,
                                  &responses->images[index].view, &options, error);
  tg_plan_free(plan);
  if (!done && error && error->status == TG_ERROR_MEMORY)
    tg_fail_memory(error, tg_size_add(error->bytes_needed, responses->bytes));
  return done;
}

bool tg_responses_make(TgResponses *responses, TgAnalytic *analytic, const TgRunOptions *options,
                       double share, TgError *error)
{
  TgPort image = blank_image(responses, analytic);
  responses->bytes = tg_size_mul(tg_image_bytes(&image), responses->count);
  char *memory = tg_alloc_within(responses->bytes, 0, options, error);
  responses->images[0].view.pixels = memory;
  if (!memory)
    return false;
  for (int i = 0; i < responses->count; i++) {
    responses->images[i] = image;
    responses->images[i].view.pixels = memory + i * tg_image_bytes(&image);
  }

  double step = share / (responses->count + 1);
  bool done = load(responses, analytic, options, step, error);
  for (int i = 0; i < responses->count && done; i++) {
    TgPart part = {options, (i + 1) * step, i + 1 < responses->count ? (i + 2) * step : share};
    done = respond(responses, i, analytic, &part, error);
  }
  return done;
}

void tg_responses_clear(TgResponses *responses)
{
  tg_free(responses->images[0].view.pixels);
  responses->images[0].view.pixels = NULL;
}

size_t tg_responses_memory(const TgResponses *responses, const TgAnalytic *analytic,
                           const TgRunOptions *options)
{
  TgPort image = blank_image(responses, analytic);
  size_t working = 0;
  for (int i = 0; i < responses->count; i++) {
    TgError error = {0};
    TgPlan *plan = plan_of(responses, i, analytic, &error);
    size_t bytes = plan ? tg_plan_memory(plan, options) : error.bytes_needed;
    tg_plan_free(plan);
    working = bytes > working ? bytes : working;
  }
  return tg_size_add(tg_size_mul(tg_image_bytes(&image), responses->count), working);
}
