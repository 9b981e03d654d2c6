core_sources += files(
  'estimate.c',
  'inverse.c',
  'noise.c',
  'restore.c',
  'sharpen.c',
  'steps.c',
  'unsharp.c',
)
core_float_templates += files('images_tmpl.c', 'steps_tmpl.c')
