core_sources += files(
  '../picture/analytic-responses.c',
  '../picture/analytic-tiling.c',
  '../picture/analytic.c',
  'bands.c',
  'coarse.c',
  'derivative.c',
  'kernels.c',
  'reduce.c',
  'stencils.c',
)
core_templates += files('../picture/analytic_tmpl.c', 'task_tmpl.c')
