core_sources += files(
  'adaptive.c',
  'bank.c',
  'blend.c',
  'census.c',
  'gaps.c',
  'index.c',
  'model.c',
  'noise.c',
  'select.c',
  'shrink.c',
  'squares.c',
  'stack.c',
  'survey.c',
  'weights.c',
)
core_templates += files('bank_tmpl.c', 'grid_tmpl.c', 'opponents_tmpl.c', 'shrink_tmpl.c')
