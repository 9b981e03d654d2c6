#include "stack.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/samples.h"
#include "driver/part.h"
#include "driver/plan.h"
#include "gaps.h"
#include "poisson/design.h"

#include <stdatomic.h>

static size_t picture_pixel_size(const TgStack *stack)
{
  return stack->channels * tg_sample_size(stack->adaptive->picture.layout.type);
}

static TgTiling tiling_of(const TgStack *stack)
{
  TgTiling tiling = tg_tiling(stack->width, stack->height, picture_pixel_size(stack));
  tg_tiling_reserve(&tiling, tiling.tile_width, tiling.tile_height, picture_pixel_size(stack));
  return tiling;
}

static TgPart next_traversal(TgStack *stack)
{
  TgPart part = {&stack->adaptive->options, stack->progress, stack->progress + stack->step};
  part.to = stack->progress = part.to > 1 - stack->step / 2 ? 1 : part.to;
  return part;
}

bool tg_stack_visit(TgStack *stack, bool (*func)(const void *, const TgRect *, char *),
                    const void *context, TgError *error)
{
  TgTiling tiling = tiling_of(stack);
  tiling.func = func;
  tiling.context = context;
  TgPart part = next_traversal(stack);
  return tg_tiling_run(&tiling, part.whole, stack->bytes, part.from, part.to, error);
}

TgView tg_stack_read(const TgStack *stack, const TgRect *area, char *workspace)
{
  const TgStream *stream = &stack->adaptive->picture.stream;
  ptrdiff_t stride = area->width * (ptrdiff_t)picture_pixel_size(stack);
  return (TgView){stream->read(stream->user, area, workspace, stride) ? workspace : NULL, stride};
}

typedef struct {
  const TgStack *stack;
  TgRowTaker *take;
  const void *context;
} Response;

static bool give_samples(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const TgStack *stack = ((const Response *)user)->stack;
  size_t pixel_size = stack->channels * sizeof(float);
  TgPort samples = {{stack->samples, stack->width * (ptrdiff_t)pixel_size},
                    .width = stack->width,
                    .height = stack->height,
                    .pixel_size = pixel_size};
  return tg_port_read(&samples, area, (TgView){pixels, stride});
}

static bool take_response(void *user, const TgRect *area, void *pixels, ptrdiff_t stride)
{
  const Response *response = user;
  for (int y = 0; y < area->height; y++)
    response->take(response->context, (size_t)(area->y + y) * response->stack->width + area->x,
                   tg_view_at((TgView){pixels, stride}, 0, y, 0).pixels, area->width);
  return true;
}

static TgLayout layout_of(const TgStack *stack)
{
  return (TgLayout){stack->width, stack->height, stack->channels, TG_FLOAT};
}

bool tg_stack_respond(TgStack *stack, const TgDesign *design, TgRowTaker *take, const void *context,
                      TgError *error)
{
  TgLayout layout = layout_of(stack);
  TgPart part = next_traversal(stack);
  TgRunOptions options = tg_part_options(&part, stack->bytes);
  TgStream stream = {give_samples, take_response, &(Response){stack, take, context}};
  TgPlan *plan =
      tg_plan_new(design, &layout, stack->adaptive->params.boundary, &(TgRect){0}, error);
  bool done = plan && tg_plan_stream(plan, &stream, &options, error);
  tg_plan_free(plan);
  return done || tg_fail_holding(error, stack->bytes);
}

typedef struct {
  const TgStack *stack;
  atomic_bool *has_gaps;
} Loading;

static bool load_tile(const void *context, const TgRect *area, char *workspace)
{
  const Loading *loading = context;
  const TgStack *stack = loading->stack;
  TgView tile = tg_stack_read(stack, area, workspace);
  for (int y = 0; y < area->height && tile.pixels; y++) {
    size_t first = (size_t)(area->y + y) * stack->width + area->x;
    if (tg_mark_gaps(&stack->adaptive->picture, tg_view_at(tile, 0, y, 0).pixels, area->width,
                     stack->samples + first * stack->channels))
      *loading->has_gaps = true;
  }
  return tile.pixels != NULL;
}

/* Lays the arrays out from `memory` on, or with NULL only counts their bytes. */
static TgStack lay_out(const TgAdaptive *adaptive, char *memory)
{
  const TgLayout *layout = &adaptive->picture.layout;
  size_t pixels = (size_t)layout->width * layout->height;
  size_t spare = pixels * layout->channels * sizeof(float);
  size_t index = spare + tg_fill_scratch(layout->width, layout->height) *
                             tg_max(layout->channels, 2) * sizeof(float);
  TgStack stack = {adaptive, layout->width, layout->height, layout->channels,
                   .bytes = index + 2 * pixels};
  if (memory) {
    stack.samples = (float *)memory;
    stack.spare = (float *)(memory + spare);
    stack.index = (uint8_t *)memory + index;
    stack.choices = stack.index + pixels;
  }
  return stack;
}

bool tg_stack_init(TgStack *stack, const TgAdaptive *adaptive, int traversals, double from,
                   TgError *error)
{
  *stack = lay_out(adaptive,
                   tg_alloc_within(lay_out(adaptive, NULL).bytes, 0, &adaptive->options, error));
  stack->progress = from;
  stack->step = (1 - from) / traversals;
  atomic_bool has_gaps = false;
  if (!stack->samples || !tg_stack_visit(stack, load_tile, &(Loading){stack, &has_gaps}, error))
    return false;
  if (has_gaps)
    tg_fill_gaps(stack->samples, stack->width, stack->height, stack->channels, stack->spare);
  tg_cut_spikes(stack->samples, (size_t)stack->width * stack->height * stack->channels);
  return true;
}

void tg_stack_clear(TgStack *stack)
{
  tg_free(stack->samples);
}

/* No response takes more memory than that of the band from scale 0 to the largest. */
size_t tg_stack_memory(const TgAdaptive *adaptive)
{
  TgStack stack = lay_out(adaptive, NULL);
  TgLayout layout = layout_of(&stack);
  TgTiling tiling = tiling_of(&stack);
  TgDesign widest = tg_poisson_band(0, adaptive->params.max_scale, TG_RIESZ_NONE);
  return stack.bytes + tg_tiling_memory(&tiling, &adaptive->options) +
         tg_design_memory(&widest, &layout, adaptive->params.boundary, &adaptive->options);
}
