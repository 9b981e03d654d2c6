core_sources += files(
  'adaptive.c',
  'bank.c',
  'blend.c',
  'design.c',
  'gaps.c',
  'index.c',
  'noise.c',
  'poisson.c',
  'select.c',
  'squares.c',
  'stack.c',
)

core_templates += files('monogenic_tmpl.c')
