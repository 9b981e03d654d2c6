languages_env = build_env
languages_env.set('TRUEGAUSS_XGETTEXT_ARGS', xgettext_args, separator: ';')

languages_tests = ['test_catalogs.py', 'test_german.py']

foreach path : languages_tests
  test(
    path.split('.')[0].replace('test_', '').underscorify().replace('_', '-'),
    python,
    args: [runner, files(path)],
    env: languages_env,
    depends: [session_depends, catalogs],
    protocol: 'tap',
    suite: 'languages',
    timeout: 600,
  )
endforeach
