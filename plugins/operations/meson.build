operation_sources = files(
  'cache.c',
  'conversion.c',
  'errors.c',
  'filters.c',
  'formats.c',
  'gimp-graph.c',
  'map.c',
  'measure.c',
  'memory-limit.c',
  'noise.c',
  'operation.c',
  'operation-process.c',
  'parameters.c',
  'power.c',
  'properties.c',
  'region.c',
  'render-run.c',
  'render.c',
  'replace.c',
  'scope.c',
  'sharp-pixels.c',
  'status.c',
  'tolerance.c',
  'tone-curve.c',
  'transfer.c',
  'twin.c',
)

subdir('adaptive')
subdir('blur')
subdir('derivative')
subdir('poisson')
subdir('sharpen')
subdir('variable')

operations_library = static_library(
  'operations',
  operation_sources,
  c_args: plugin_args,
  dependencies: [core_dependency, gegl],
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

operations_dependency = declare_dependency(
  link_with: operations_library,
  compile_args: plugin_args,
  include_directories: plugins_include,
  dependencies: [core_dependency, gegl],
)

# Another copy of the core or of FFTW in the process must not be bound to parts of ours.
hide_static_libraries = cc.get_supported_link_arguments('-Wl,--exclude-libs,ALL')

gegl_module = shared_module(
  'truegauss',
  'module.c',
  name_prefix: '',
  name_suffix: module_suffix,
  c_args: '-DTG_LOCALE_DIR="@0@"'.format(get_option('prefix') / locale_dir),
  link_args: hide_static_libraries,
  dependencies: operations_dependency,
  gnu_symbol_visibility: 'hidden',
  install: true,
  install_dir: module_dir,
)
