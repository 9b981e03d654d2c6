# Each folder but `support` and `stored` is a suite.
# docs/building.md has the rule for a test's place and name.
subdir('core')
if get_option('plugins')
  subdir('operations')
  subdir('languages')
  subdir('scripts')

  # These four describe their tests in `gimp_runs`.
  gimp_runs = []
  subdir('gimp')
  subdir('gui')
  subdir('warm')
  subdir('quick')
  foreach run : gimp_runs
    test(
      run['name'],
      run.get('program', python),
      args: [run['options'], run['files']],
      env: run['env'],
      depends: run['depends'],
      priority: run.get('priority', 0),
      protocol: 'tap',
      suite: run['suite'],
      timeout: 1800,
    )
  endforeach
endif
subdir('library')
