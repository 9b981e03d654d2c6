core_sources += files(
  'analytic-responses.c',
  'analytic.c',
  'difference.c',
  'picture.c',
  'planes.c',
)
core_templates += files('analytic_tmpl.c', 'pixels_tmpl.c')
