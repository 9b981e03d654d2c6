#include "line.h"

#include "base/sizes.h"
#include "engines/route.h"

static TgPreparer *const preparers[TG_ENGINE_COUNT] = {
    [TG_ENGINE_TAPS] = tg_prepare_taps,         [TG_ENGINE_MULTIRATE] = tg_prepare_multirate,
    [TG_ENGINE_BOXES] = tg_prepare_boxes,       [TG_ENGINE_POLES] = tg_prepare_poles,
    [TG_ENGINE_SPECTRUM] = tg_prepare_spectrum,
};

static void size_buffers(TgLineFilter *filter)
{
  int margin = 0, span = 0;
  for (const TgStage *stage = filter->stages; stage < filter->stages + filter->count; stage++) {
    margin = tg_max(margin, stage->margin);
    span = tg_max(span, tg_max(stage->span, stage->in_length + stage->margin));
    filter->scratch = tg_max(filter->scratch, stage->scratch);
  }
  filter->headroom = filter->pad + margin;
  /* Odd, so that the buffers do not all fall on the same cache sets. */
  filter->capacity = (margin + span) | 1;
}

/* A blurred line is still mirrored or periodic, so under those boundaries each repeat can extend it
 * afresh. But it is no longer constant beyond its ends, so under `clamp` and `zero` it is padded
 * once, before the first. Half the reach is enough: an error has to travel out to the padding's end
 * and back. */
static int padding_for(const TgKernel *kernel, TgBoundary boundary)
{
  bool runs_once = kernel->count == 1 && kernel->factors[0].repeats == 1;
  if (runs_once || boundary == TG_BOUNDARY_MIRROR || boundary == TG_BOUNDARY_WRAP)
    return 0;
  return tg_kernel_reach(kernel) / 2 + 1;
}

bool tg_line_filter(const TgKernel *kernel, const TgLineSpec *spec, TgLineFilter *filter)
{
  *filter = (TgLineFilter){
      .count = kernel->count,
      .boundary = spec->boundary,
      .in_length = spec->length,
      .out_length = spec->length,
      .pad = padding_for(kernel, spec->boundary),
  };
  TgLineSpec padded = *spec;
  padded.length += 2 * filter->pad;
  padded.center += filter->pad;

  for (int i = 0; i < kernel->count; i++) {
    const TgFactor *factor = &kernel->factors[i];
    filter->stages[i] =
        (TgStage){factor->engine, factor->repeats, padded.length, .out_length = padded.length};
    if (!preparers[tg_engine_for(factor)](factor, &padded, &filter->stages[i]))
      return false;
  }
  size_buffers(filter);
  return true;
}

void tg_line_filter_of_stage(const TgStage *stage, TgBoundary boundary, TgLineFilter *filter)
{
  *filter =
      (TgLineFilter){1, {*stage}, boundary, stage->in_length, .out_length = stage->out_length};
  size_buffers(filter);
}

size_t tg_line_workspace(const TgLineFilter *filter, int bundles)
{
  return (size_t)(bundles + 1) * filter->capacity + filter->scratch;
}
