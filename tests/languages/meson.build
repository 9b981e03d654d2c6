languages_env = session_env
languages_env.set('TRUEGAUSS_BUILD', meson.project_build_root())
languages_env.set('TRUEGAUSS_XGETTEXT_ARGS', xgettext_args, separator: ';')

foreach name : ['catalogs', 'german']
  test(
    name,
    python,
    args: [runner, files(f'test_@name@.py')],
    env: languages_env,
    depends: [session_depends, catalogs],
    protocol: 'tap',
    suite: 'languages',
    timeout: 600,
  )
endforeach
