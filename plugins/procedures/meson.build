destination_source = files('destination.c')

procedure_sources = destination_source + files(
  'application-arguments.c',
  'application-rows.c',
  'application.c',
  'apply.c',
  'arguments.c',
  'auto-gain.c',
  'drawables.c',
  'filter-dialog.c',
  'filter-procedure.c',
  'in-gimp.c',
  'in-plug-in.c',
  'main.c',
  'map.c',
  'measurement.c',
  'measuring-row.c',
  'module-files.c',
  'module.c',
  'new-layer.c',
  'progress.c',
  'task.c',
)

process_choice_source = files('process-choice.c')
procedure_sources += process_choice_source

subdir('adaptive')
subdir('blur')
subdir('compare')
subdir('derivative')
subdir('effects')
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
  c_pch: 'precompiled/gimp.h',
  dependencies: [operations_dependency, gimpui],
  # Or Windows would open a console beside each dialog.
  win_subsystem: 'windows',
  install: true,
  install_dir: plug_in_dir,
)
