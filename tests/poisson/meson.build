foreach name : ['adaptive', 'poisson', 'poisson_running']
  test(
    name,
    executable(
      f'test_@name@',
      f'test_@name@.c',
      'filters.c',
      include_directories: '../core',
      link_with: harness,
      dependencies: [core_dependency, name == 'poisson_running' ? failing_dependency : []],
      build_by_default: false,
    ),
    protocol: 'tap',
    suite: name == 'poisson_running' ? ['core', 'threads'] : 'core',
    timeout: 900,
  )
endforeach

if not get_option('plugins')
  subdir_done()
endif

estimate = executable(
  'estimate',
  'estimate.c',
  'filters.c',
  include_directories: '../core',
  link_with: harness,
  dependencies: core_dependency,
  build_by_default: false,
)
poisson_env = session_env
poisson_env.set('TRUEGAUSS_BUILD', meson.project_build_root())

foreach suite, arguments : {
  'gimp': [runner, '--in-gimp', files('test_filters.py')],
  'gui': [gui_runner, files('test_dialogs.py')],
  'scripts': [runner, files('test_scripts.py')],
}
  test(
    f'poisson_@suite@',
    python,
    args: arguments,
    env: poisson_env,
    depends: [session_depends, estimate],
    protocol: 'tap',
    suite: suite,
    timeout: 900,
  )
endforeach
