#include "stack.h"

#include "base/samples.h"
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

static TgPhase next_traversal(TgStack *stack)
{
  return tg_phase_part(stack->phase, 1.0 / stack->traversals--);
}

bool tg_stack_visit(TgStack *stack, TgTileFunc *func, const void *data)
{
  TgTiling tiling = tiling_of(stack);
  tiling.func = func;
  tiling.data = data;
  return tg_tiling_run(&tiling, next_traversal(stack));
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
  const void *data;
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
    response->take(response->data, (size_t)(area->y + y) * response->stack->width + area->x,
                   tg_view_at((TgView){pixels, stride}, 0, y, 0).pixels, area->width);
  return true;
}

static TgConvolution convolution_of(const TgStack *stack, const TgDesign *design)
{
  return (TgConvolution){*design, stack->adaptive->params.boundary,
                         .layout = {stack->width, stack->height, stack->channels, TG_FLOAT}};
}

bool tg_stack_respond(TgStack *stack, const TgDesign *design, TgRowTaker *take, const void *data)
{
  TgConvolution convolution = convolution_of(stack, design);
  convolution.stream = (TgStream){give_samples, take_response, &(Response){stack, take, data}};
  return tg_convolve(&convolution, next_traversal(stack));
}

typedef struct {
  const TgStack *stack;
  atomic_bool *has_gaps;
} Loading;

static bool load_tile(const void *data, const TgRect *area, char *workspace)
{
  const Loading *loading = data;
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

static size_t sample_bytes(const TgLayout *layout)
{
  return tg_aligned((size_t)layout->width * layout->height * layout->channels * sizeof(float));
}

static size_t spare_bytes(const TgLayout *layout)
{
  size_t floats = (size_t)layout->width * layout->height * tg_max(layout->channels, 2);
  return tg_size_max(floats * sizeof(float), tg_fill_scratch(layout->width, layout->height));
}

/* The samples, the spare floats, the index and the choices. */
static size_t array_bytes(const TgLayout *layout)
{
  return sample_bytes(layout) + spare_bytes(layout) + (size_t)2 * layout->width * layout->height;
}

bool tg_stack_init(TgStack *stack, const TgAdaptive *adaptive, int traversals, TgPhase phase)
{
  const TgLayout *layout = &adaptive->picture.layout;
  size_t pixels = (size_t)layout->width * layout->height;
  uint8_t *memory = tg_context_alloc(phase.context, array_bytes(layout));
  if (!memory)
    return false;
  uint8_t *spare = memory + sample_bytes(layout), *index = spare + spare_bytes(layout);
  *stack = (TgStack){adaptive,        layout->width,  layout->height, layout->channels,
                     (float *)memory, (float *)spare, index,          index + pixels,
                     phase,           traversals};
  atomic_bool has_gaps = false;
  if (!tg_stack_visit(stack, load_tile, &(Loading){stack, &has_gaps}))
    return false;
  if (has_gaps && !tg_fill_gaps(stack->samples, stack->width, stack->height, stack->channels,
                                stack->spare, phase.context))
    return false;
  tg_cut_spikes(stack->samples, pixels * stack->channels);
  return true;
}

/* No response takes more memory than that of the band from scale 0 to the largest. */
size_t tg_stack_memory(const TgAdaptive *adaptive, int threads)
{
  const TgLayout *layout = &adaptive->picture.layout;
  TgStack stack = {adaptive, layout->width, layout->height, .channels = layout->channels};
  TgTiling tiling = tiling_of(&stack);
  TgDesign widest = tg_poisson_band(0, adaptive->params.max_scale, TG_RIESZ_NONE);
  TgConvolution convolution = convolution_of(&stack, &widest);
  return array_bytes(layout) + tg_size_max(tg_tiling_memory(&tiling, threads),
                                           tg_convolution_memory(&convolution, threads));
}
