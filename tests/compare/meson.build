test(
  'measure',
  executable(
    'test_measure',
    'test_measure.c',
    include_directories: '../core',
    link_with: harness,
    dependencies: core_dependency,
    build_by_default: false,
  ),
  protocol: 'tap',
  suite: 'core',
  timeout: 900,
)

if not get_option('plugins')
  subdir_done()
endif
