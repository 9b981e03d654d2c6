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

#define PROGRESS_AFTER_RESPONSES 0.85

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

static Signal design_signal(const TgPoissonParams *params, TgAnalytic *analytic)
{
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

static bool write_tile(const void *context, const TgRect *area, char *workspace)
{
  (void)workspace;
  const Signal *signal = context;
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

static bool attempt(TgAnalytic *analytic, const void *params, const TgRunOptions *options,
                    TgError *error)
{
  Signal signal = design_signal(params, analytic);
  const TgLayout *layout = &analytic->picture.layout;
  TgTiling tiling = tg_tiling(layout->width, layout->height, tg_analytic_pixel_size(analytic));
  tiling.func = write_tile;
  tiling.context = &signal;
  bool done =
      tg_responses_make(&signal.responses, analytic, options, PROGRESS_AFTER_RESPONSES, error) &&
      tg_tiling_run(&tiling, options, signal.responses.bytes, PROGRESS_AFTER_RESPONSES, 1, error);
  tg_responses_clear(&signal.responses);
  return done;
}

static void design_smoothing(const void *data, TgSmoothing *smoothing)
{
  const TgPoissonParams *params = data;
  *smoothing = (TgSmoothing){tg_poisson_lowpass(params->scale), .boundary = params->boundary};
}

static double period_of(TgPoissonOutput output)
{
  return output == TG_POISSON_PHASE ? 1 : output == TG_POISSON_ORIENTATION ? 0.5 : 0;
}

bool tg_poisson_picture(const TgPoissonParams *given_params, const TgPicture *given_picture,
                        const TgRunOptions *options, TgError *error)
{
  TgPoissonParams params;
  TgPicture picture;
  if (!adopt(given_params, &params, error) || !tg_picture_adopt(given_picture, &picture, error))
    return false;

  if (params.output == TG_POISSON_LOWPASS) {
    TgDesign design = tg_poisson_lowpass(params.scale);
    return tg_smooth_picture(&design, &(TgBlurParams){.boundary = params.boundary}, &picture,
                             options, error);
  }
  TgAnalytic analytic = {picture,
                         params.boundary,
                         params.gain,
                         tg_analytic_offset(params.output != TG_POISSON_AMPLITUDE, params.centered),
                         .type = picture.layout.type,
                         .period = period_of(params.output),
                         .design_smoothing = design_smoothing};
  return tg_analytic_run(&analytic, attempt, &params, options, error);
}

size_t tg_poisson_memory(const TgPoissonParams *given, const TgLayout *layout,
                         const TgRunOptions *options)
{
  TgPoissonParams params;
  if (!adopt(given, &params, NULL) || !tg_check_layout(layout, NULL))
    return 0;
  if (params.output == TG_POISSON_LOWPASS) {
    TgDesign design = tg_poisson_lowpass(params.scale);
    return tg_design_memory(&design, layout, params.boundary, options);
  }
  TgAnalytic analytic = tg_analytic_of_opaque(layout, params.boundary);
  Signal signal = design_signal(&params, &analytic);
  return tg_responses_memory(&signal.responses, &analytic, options);
}
