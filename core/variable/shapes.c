/* The maps of σ that the library makes: from a shape, and from depths. */
#include "base/arguments.h"
#include "base/samples.h"
#include "engines/kernel.h"
#include "routines.h"
#include "truegauss-variable.h"

#include <math.h>

bool tg_read_focus_shape(void *given, const TgRect *area, void *sigmas, ptrdiff_t stride)
{
  TgFocusShape shape = TG_FOCUS_SHAPE_INIT;
  if (!tg_adopt(&shape, given, "TgFocusShape", NULL))
    return false;
  double sine = sin(shape.angle * TG_PI / 180), cosine = cos(shape.angle * TG_PI / 180);
  TgShapeRow row = {.first_x = (float)(area->x + 0.5 - shape.x),
                    .across_step = (float)sine,
                    .along_step = (float)(cosine / shape.aspect),
                    .edge = (float)(shape.width / 2),
                    .slope = (float)(shape.sigma / fmax(shape.transition, 1)),
                    .sigma = (float)shape.sigma};
  const TgMapRoutines *routines = tg_variable_routines().map;
  for (int y = 0; y < area->height; y++) {
    double down = area->y + y + 0.5 - shape.y;
    row.across = (float)(down * cosine);
    row.along = (float)(-down * sine / shape.aspect);
    routines->fill_shape(&row, tg_rows_from((TgView){sigmas, stride}, y).pixels, area->width);
  }
  return true;
}

void tg_depths_to_sigmas(const TgView *depths, int width, int height, double focus, double sigma)
{
  const TgMapRoutines *routines = tg_variable_routines().map;
  for (int y = 0; y < height; y++)
    routines->map_depths(tg_rows_from(*depths, y).pixels, width, (float)focus,
                         (float)(sigma / fmax(focus, 1 - focus)));
}
