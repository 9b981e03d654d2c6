foreach name, options : {
  'dialog': [],
  'editor': [],
  'effect': [],
  'limits': ['--memory-limit', '4', '--no-module'],
  'preview': [],
  'retouching': [],
  'settings': ['--decimal-comma', '--theme', 'light'],
  'suite': ['--theme', 'light'],
}
  test(
    name,
    python,
    args: [gui_runner, options, files(f'test_@name@.py')],
    env: session_env,
    depends: session_depends,
    protocol: 'tap',
    suite: 'gui',
    timeout: 900,
  )
endforeach
