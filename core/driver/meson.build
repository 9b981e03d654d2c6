core_sources += files(
  'line.c',
  'mixing.c',
  'pass.c',
  'plan.c',
  'port.c',
  'run.c',
  'schedule.c',
  'tiling.c',
)
core_templates += files('line_tmpl.c')
