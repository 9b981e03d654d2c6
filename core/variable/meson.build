core_sources += files(
  'gather.c',
  'grids.c',
  'reduce.c',
  'run.c',
  'scales.c',
  'shapes.c',
  'summary.c',
  'tile.c',
  'variable.c',
)
core_float_templates += files('edges_tmpl.c', 'map_tmpl.c', 'planes_tmpl.c', 'products_tmpl.c')
