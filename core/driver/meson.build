core_sources += files(
  'line.c',
  'mixing.c',
  'part.c',
  'pass.c',
  'plan.c',
  'port.c',
  'run.c',
  'schedule.c',
  'team.c',
  'tiling.c',
)
core_templates += files('line_tmpl.c')
