procedure_sources = files(
  'application-arguments.c',
  'application-rows.c',
  'application.c',
  'apply.c',
  'arguments.c',
  'auto-gain.c',
  'drawables.c',
  'filter-dialog.c',
  'filter-procedure.c',
  'main.c',
  'map.c',
  'measurement.c',
  'measuring-row.c',
  'new-layer.c',
  'selection.c',
  'shadow.c',
  'task.c',
)

subdir('adaptive')
subdir('blur')
subdir('compare')
subdir('derivative')
subdir('layers')
subdir('poisson')
subdir('sharpen')
subdir('variable')

plug_in = executable(
  'truegauss',
  procedure_sources,
  ui_sources,
  plot_sources,
  c_args: get_option('legacy') ? '-DTG_LEGACY_PROCEDURES' : [],
  dependencies: [operations_dependency, gimpui],
  install: true,
  install_dir: plug_in_dir,
)
