#include "outputs.h"

#include "base/sizes.h"

static const TgPartial terms[][2] = {
    [TG_DERIVATIVE_GRADIENT] = {{1, 0}, {0, 1}}, [TG_DERIVATIVE_DIRECTION] = {{1, 0}, {0, 1}},
    [TG_DERIVATIVE_DX] = {{1, 0}, {1, 0}},       [TG_DERIVATIVE_DY] = {{0, 1}, {0, 1}},
    [TG_DERIVATIVE_DXX] = {{2, 0}, {2, 0}},      [TG_DERIVATIVE_DXY] = {{1, 1}, {1, 1}},
    [TG_DERIVATIVE_DYY] = {{0, 2}, {0, 2}},      [TG_DERIVATIVE_LAPLACIAN] = {{2, 0}, {0, 2}},
};

const TgPartial *tg_output_partials(TgDerivative output)
{
  return terms[output];
}

int tg_derivative_order(TgDerivative output)
{
  bool has_order = output != TG_DERIVATIVE_DIRECTION && (unsigned)output <= TG_DERIVATIVE_LAPLACIAN;
  return has_order ? terms[output]->x + terms[output]->y : 0;
}

bool tg_derivative_is_signed(TgDerivative output)
{
  return output != TG_DERIVATIVE_GRADIENT;
}

int tg_axis_order(TgDerivative output)
{
  return output == TG_DERIVATIVE_DXY ? 1 : tg_max(tg_derivative_order(output), 1);
}

int tg_derivative_default_k(TgDerivative output)
{
  return tg_axis_order(output) == 1 ? 4 : 5;
}
