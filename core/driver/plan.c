/* Chooses the passes that carry out a design on images of one layout. */
#include "plan.h"

#include "base/error.h"
#include "engines/spectrum.h"
#include "simd/cpu.h"

TG_DEFINE_VARIANTS(TgRoutines, tg_routines);

const TgRoutines *tg_best_routines(TgSampleType type)
{
  return tg_routines_variants[tg_instruction_set_index()][type];
}

static TgPass *add_pass(TgPlan *plan, TgPassKind kind)
{
  TgPass *pass = &plan->passes[plan->count++];
  pass->kind = kind;
  return pass;
}

static bool add_lines(TgPlan *plan, TgPassKind kind, const TgKernel *kernel, const TgLineSpec *spec)
{
  return kernel->count == 0 || tg_line_filter(kernel, spec, &add_pass(plan, kind)->lines);
}

/* The pass along the rows goes between reducing and expanding, where there are fewest rows. */
static bool plan_multirate(TgPlan *plan, const TgDesign *design, const TgLineSpec *x,
                           const TgLineSpec *y)
{
  TgMultirateState halves;
  if (!tg_multirate_state(&design->y.factors[0].multirate, y, TG_REDUCE_BLOCK, &halves))
    return false;
  plan->middle_height = halves.coarse_length;
  add_pass(plan, TG_PASS_REDUCE)->patches = halves.reduce;
  bool planned = add_lines(plan, TG_PASS_ROWS, &design->x, x);
  add_pass(plan, TG_PASS_EXPAND)->patches = halves.expand;
  return planned;
}

static bool plan_joint(TgPlan *plan, const TgDesign *design, const TgLineSpec *x,
                       const TgLineSpec *y)
{
  TgStage stages[3];
  if (!tg_prepare_joint(design, x, y, plan->layout.channels, stages))
    return false;
  plan->middle_width = stages[0].out_length;
  for (int i = 0; i < 3; i++)
    tg_line_filter_of_stage(&stages[i], plan->boundary,
                            &add_pass(plan, i == 1 ? TG_PASS_COLUMNS : TG_PASS_ROWS)->lines);
  return true;
}

static TgLineSpec line_spec(TgPlan *plan, int length, int whole_start, int whole_length)
{
  double center = whole_length > 0 ? whole_start + (whole_length - 1) / 2.0 : (length - 1) / 2.0;
  return (TgLineSpec){&plan->arena, plan->layout.type, plan->routines->lanes,
                      length,       plan->boundary,    center};
}

static bool plan_passes(TgPlan *plan, const TgDesign *design, const TgRect *whole,
                        bool allows_in_place)
{
  TgLineSpec x = line_spec(plan, plan->layout.width, whole->x, whole->width);
  TgLineSpec y = line_spec(plan, plan->layout.height, whole->y, whole->height);
  if (x.length == 0 || y.length == 0)
    return true;

  plan->has_tiles = tg_suits_tiles(design);
  plan->tiles.kind = tg_design_separates(design) ? TG_PASS_TAPS : TG_PASS_EULER;
  if (plan->has_tiles && !tg_prepare_tiles(design, &plan->arena, x.type, &plan->tiles.tiles))
    return false;
  if (plan->has_tiles && !allows_in_place)
    return true;

  if (!tg_design_separates(design))
    return plan_joint(plan, design, &x, &y);
  if (design->y.count == 1 && design->y.factors[0].engine == TG_ENGINE_MULTIRATE)
    return plan_multirate(plan, design, &x, &y);
  if (design->x.count + design->y.count == 0)
    add_pass(plan, TG_PASS_COPY);
  return add_lines(plan, TG_PASS_ROWS, &design->x, &x) &&
         add_lines(plan, TG_PASS_COLUMNS, &design->y, &y);
}

bool tg_plan_init(TgPlan *plan, const TgConvolution *convolution, bool allows_in_place)
{
  const TgLayout *layout = &convolution->layout;
  *plan = (TgPlan){.layout = *layout,
                   .boundary = convolution->boundary,
                   .routines = tg_best_routines(layout->type),
                   .middle_width = layout->width,
                   .middle_height = layout->height};
  return plan_passes(plan, &convolution->design, &convolution->whole, allows_in_place);
}

void tg_plan_free(TgPlan *plan)
{
  if (plan)
    tg_arena_clear(&plan->arena);
  tg_free(plan);
}

bool tg_check_layout(const TgLayout *layout, TgError *error)
{
  if (!layout)
    return tg_fail(error, TG_ERROR_ARGUMENT, "the layout is NULL");
  if (layout->width < 0 || layout->width > TG_MAX_SIDE || layout->height < 0 ||
      layout->height > TG_MAX_SIDE)
    return tg_fail(error, TG_ERROR_ARGUMENT, "width and height must be from 0 to %d, not %d and %d",
                   TG_MAX_SIDE, layout->width, layout->height);
  if (layout->channels < 1 || layout->channels > TG_MAX_CHANNELS)
    return tg_fail(error, TG_ERROR_ARGUMENT, "channels must be from 1 to %d, not %d",
                   TG_MAX_CHANNELS, layout->channels);
  if (layout->type != TG_FLOAT && layout->type != TG_DOUBLE)
    return tg_fail(error, TG_ERROR_ARGUMENT, "type must be TG_FLOAT or TG_DOUBLE");
  return true;
}
