core_sources += files(
  'adaptive.c',
  'bank.c',
  'blend.c',
  'gaps.c',
  'index.c',
  'model.c',
  'noise.c',
  'quantiles.c',
  'select.c',
  'shrink.c',
  'stack.c',
  'statistics.c',
  'weights.c',
  'windows.c',
)
core_float_templates += files('bank_tmpl.c', 'grid_tmpl.c', 'opponents_tmpl.c', 'shrink_tmpl.c')
