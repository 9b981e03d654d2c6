core_sources += files(
  'coarse.c',
  'gather.c',
  'maps.c',
  'run.c',
  'scales.c',
  'survey.c',
  'tile.c',
  'variable.c',
)
core_templates += files('map_tmpl.c', 'planes_tmpl.c', 'products_tmpl.c')
