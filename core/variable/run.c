/* What the steps of a run share. */
#include "run.h"

#include "base/sizes.h"
#include "driver/port.h"
#include "simd/cpu.h"

TG_DEFINE_FLOAT_VARIANTS(TgProductRoutines, tg_product_routines);
TG_DEFINE_FLOAT_VARIANTS(TgPlaneRoutines, tg_plane_routines);
TG_DEFINE_FLOAT_VARIANTS(TgEdgeRoutines, tg_edge_routines);
TG_DEFINE_FLOAT_VARIANTS(TgMapRoutines, tg_map_routines);

TgVariableRoutines tg_variable_routines(void)
{
  int best = tg_instruction_set_index();
  return (TgVariableRoutines){tg_product_routines_variants[best], tg_plane_routines_variants[best],
                              tg_edge_routines_variants[best], tg_map_routines_variants[best]};
}

TgRect tg_tiles_touching(const TgVariableRun *run, TgRect area)
{
  area = tg_rect_intersection(area, tg_tiles_area(run, (TgRect){0, 0, run->columns, run->rows}));
  int x = (area.x - run->tiles_x) / TG_TILE, y = (area.y - run->tiles_y) / TG_TILE;
  return (TgRect){x, y, tg_ceil_div(area.x + area.width - run->tiles_x, TG_TILE) - x,
                  tg_ceil_div(area.y + area.height - run->tiles_y, TG_TILE) - y};
}

bool tg_read_planar(const TgVariableRun *run, const TgRect *area, TgView buffer, TgPlanar planes)
{
  const TgLayout *layout = tg_run_layout(run);
  TgPort port = {.stream = &run->weighed,
                 .width = layout->width,
                 .height = layout->height,
                 .pixel_size = tg_pixel_size(layout)};
  if (!tg_port_read_extended(&port, area, run->params.boundary, buffer))
    return false;
  for (int y = 0; y < area->height; y++)
    run->routines.planes->split(tg_rows_from(buffer, y).pixels, layout->type, layout->channels,
                                area->width, tg_planar_at(planes, 0, y, 0));
  return true;
}
