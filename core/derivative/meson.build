core_sources += files(
  '../picture/analytic-responses.c',
  '../picture/analytic-tiling.c',
  '../picture/analytic.c',
)
core_templates += files('../picture/analytic_tmpl.c')
