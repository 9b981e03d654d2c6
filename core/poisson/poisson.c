/* The Poisson scale-space's public functions: which responses an output needs, and their run. */
#include "design.h"
#include "monogenic.h"

#include "base/arguments.h"
#include "driver/plan.h"
#include "driver/tiling.h"
#include "picture/analytic-responses.h"
#include "picture/picture.h"
#include "simd/cpu.h"

#include <float.h>

#define RESPONSES_SHARE 0.85

TG_DEFINE_VARIANTS(TgMonogenicRoutines, tg_monogenic_routines);

/* The kinds of response. The first three are in the order of TgRiesz. */
enum {
  BAND,
  RIESZ_X,
  RIESZ_Y,
  LOWPASS,
  KINDS
};

typedef struct {
  TgPoissonOutput output;
  TgAnalytic *analytic;
  TgResponses responses;
  int place[KINDS]; /* each kind's index among the responses, or −1 if it is not needed */
  int out;          /* the kind whose image takes the output */
} Signal;

static bool adopt(const TgPoissonParams *given, TgPoissonParams *params, TgError *error)
{
  *params = (TgPoissonParams)TG_POISSON_PARAMS_INIT;
  return tg_adopt(params, given, "TgPoissonParams", error) &&
         tg_check_range("output", params->output, 0, TG_POISSON_ORIENTATION, error) &&
         tg_check_range("scale", params->scale, 0, TG_MAX_POISSON_SCALE, error) &&
         tg_check_range("ratio", params->ratio, 0, 1, error) &&
         tg_check_range("boundary", params->boundary, 0, TG_BOUNDARY_ZERO, error) &&
         tg_check_range("gain", params->gain, -FLT_MAX, FLT_MAX, error);
}

static Signal design_signal(TgAnalytic *analytic)
{
  const TgPoissonParams *params = analytic->params;
  TgPoissonOutput output = params->output;
  bool needs_pair = output >= TG_POISSON_AMPLITUDE;
  const bool needs[KINDS] = {
      [BAND] = analytic->weighted || output == TG_POISSON_BANDPASS ||
               output == TG_POISSON_AMPLITUDE || output == TG_POISSON_PHASE,
      [RIESZ_X] = needs_pair || output == TG_POISSON_RIESZ_X,
      [RIESZ_Y] = needs_pair || output == TG_POISSON_RIESZ_Y,
      [LOWPASS] = analytic->weighted,
  };

  Signal signal = {output, analytic, .out = BAND};
  TgResponses *responses = &signal.responses;
  for (int kind = 0; kind < KINDS; kind++) {
    signal.place[kind] = needs[kind] ? responses->count++ : -1;
    if (needs[kind] && kind == LOWPASS) {
      responses->designs[signal.place[kind]] = tg_poisson_lowpass(params->scale);
    } else if (needs[kind]) {
      responses->designs[signal.place[kind]] =
          tg_poisson_band(params->ratio * params->scale, params->scale, (TgRiesz)kind);
      signal.out = kind;
    }
  }
  return signal;
}

static TgView view_of(const Signal *signal, int kind, int x, int y)
{
  if (signal->place[kind] < 0)
    return (TgView){0};
  const TgPort *image = &signal->responses.images[signal->place[kind]];
  return tg_view_at(image->view, x, y, image->pixel_size);
}

static bool write_tile(const void *data, const TgRect *area, char *workspace)
{
  (void)workspace;
  const Signal *signal = data;
  TgAnalytic *analytic = signal->analytic;
  for (int y = area->y; y < area->y + area->height; y++) {
    void *rows[KINDS];
    for (int kind = 0; kind < KINDS; kind++)
      rows[kind] = view_of(signal, kind, area->x, y).pixels;
    tg_monogenic_routines_variants[analytic->variant][analytic->type]->combine(
        &(TgMonogenicRow){signal->output, area->width, tg_analytic_layout(analytic).channels,
                          rows[BAND], rows[RIESZ_X], rows[RIESZ_Y], rows[LOWPASS],
                          analytic->outside_weight, rows[signal->out], analytic->allows_missing});
  }
  TgStream stream = tg_analytic_stream(analytic);
  TgView out = view_of(signal, signal->out, area->x, area->y);
  return stream.write(stream.user, area, out.pixels, out.stride);
}

static bool attempt(TgAnalytic *analytic, TgPhase phase)
{
  Signal signal = design_signal(analytic);
  const TgLayout *layout = &analytic->picture.layout;
  TgTiling tiling = tg_tiling(layout->width, layout->height, tg_analytic_pixel_size(analytic));
  tiling.func = write_tile;
  tiling.data = &signal;
  return tg_responses_make(&signal.responses, analytic, tg_phase_part(phase, RESPONSES_SHARE)) &&
         tg_tiling_run(&tiling, phase);
}

static size_t memory(TgAnalytic *analytic, int threads)
{
  Signal signal = design_signal(analytic);
  return tg_responses_memory(&signal.responses, analytic, 0, threads);
}

static TgConvolution smoothing(const void *data)
{
  const TgPoissonParams *params = data;
  return (TgConvolution){tg_poisson_lowpass(params->scale), .boundary = params->boundary};
}

static double period_of(TgPoissonOutput output)
{
  return output == TG_POISSON_PHASE ? 1 : output == TG_POISSON_ORIENTATION ? 0.5 : 0;
}

static TgAnalytic analytic_of(const TgPoissonParams *params)
{
  static const TgAnalyticFilter filter = {attempt, memory, smoothing};
  return (TgAnalytic){
      .boundary = params->boundary,
      .gain = params->gain,
      .offset = tg_analytic_offset(params->output != TG_POISSON_AMPLITUDE, params->centered),
      .period = period_of(params->output),
      .filter = &filter,
      .params = params,
  };
}

bool tg_poisson_picture(const TgPoissonParams *given_params, const TgPicture *given_picture,
                        const TgRunOptions *options, TgError *error)
{
  TgPoissonParams params;
  TgPicture picture;
  if (!adopt(given_params, &params, error) || !tg_picture_adopt(given_picture, &picture, error))
    return false;

  if (params.output == TG_POISSON_LOWPASS) {
    TgConvolution lowpass = smoothing(&params);
    return tg_run_filter(tg_smooth, tg_smoothing_memory, &lowpass, &picture, options, error);
  }
  TgAnalytic analytic = analytic_of(&params);
  analytic.picture = picture;
  return tg_analytic_run(&analytic, options, error);
}

size_t tg_poisson_memory(const TgPoissonParams *given_params, const TgLayout *layout,
                         const TgRunOptions *given_options)
{
  TgPoissonParams params;
  TgPicture picture;
  TgRunOptions options;
  if (!adopt(given_params, &params, NULL) ||
      !tg_adopt_for_counting(layout, given_options, &picture, &options))
    return 0;
  TgConvolution lowpass = smoothing(&params);
  TgAnalytic analytic = analytic_of(&params);
  return params.output == TG_POISSON_LOWPASS ? tg_smoothing_memory(&lowpass, &picture, &options)
                                             : tg_analytic_memory(&analytic, layout, &options);
}
