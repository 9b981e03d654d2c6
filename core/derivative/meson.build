core_sources += files(
  'coarse.c',
  'derivative.c',
  'kernels.c',
  'outputs.c',
  'reduce.c',
  'stencils.c',
)
core_templates += files('task_tmpl.c')
