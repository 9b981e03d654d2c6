procedure_sources = files(
  'apply.c',
  'arguments.c',
  'blur-dialog.c',
  'blur.c',
  'drawables.c',
  'filter-procedure.c',
  'main.c',
)

subdir('compare')

plug_in = executable(
  'truegauss',
  procedure_sources,
  ui_sources,
  dependencies: [operations_dependency, gimpui],
  install: true,
  install_dir: plug_in_dir,
)
