/* Stacked integral images: a staircase of K boxes, fitted by Elboher and Werman at σ₀ = 100/π.
 * Getreuer 2013, table 2 and algorithm 9.
 *
 * Radii are rounded to nearest, which reproduces table 3; the printed ceiling does not. The
 * tabulated weights are the heights of the stairs, so a box's weight is the step up from the box
 * before. Algorithm 9 takes the heights themselves, which makes σ 10 % too small. That is what
 * `published` does. */
#include "methods.h"

#include <math.h>

static const struct {
  double radius[TG_MAX_BOXES], height[TG_MAX_BOXES];
} table_2[] = {
    [3] = {{76, 46, 23}, {0.1618, 0.5502, 0.9495}},
    [4] = {{83, 56, 37, 19}, {0.0976, 0.3376, 0.6700, 0.9649}},
    [5] = {{85, 61, 44, 30, 16}, {0.0739, 0.2534, 0.5031, 0.7596, 0.9738}},
};

void tg_design_sii(const TgRequest *request, TgKernel *kernel)
{
  const double *radius = table_2[request->k].radius, *height = table_2[request->k].height;
  TgBoxes boxes = {.count = request->k};
  double sum = 0;
  for (int i = 0; i < boxes.count; i++) {
    boxes.radius[i] = (int)lround(radius[i] * request->sigma / (100 / TG_PI));
    boxes.weight[i] = request->published || i == 0 ? height[i] : height[i] - height[i - 1];
    sum += boxes.weight[i] * (2 * boxes.radius[i] + 1);
  }
  for (int i = 0; i < boxes.count; i++)
    boxes.weight[i] /= sum;
  tg_add_boxes(kernel, &boxes, 1);
}
