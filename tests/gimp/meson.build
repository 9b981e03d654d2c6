# These run inside gimp-console; test_process.py starts its own.
foreach name : [
  'blur',
  'cases',
  'drawables',
  'effects',
  'graph',
  'refusals',
] + (get_option('legacy') ? ['legacy'] : [])
  test(
    name,
    python,
    args: [runner, '--in-gimp', files(f'test_@name@.py')],
    env: session_env,
    depends: session_depends,
    protocol: 'tap',
    suite: 'gimp',
    timeout: 900,
  )
endforeach

test(
  'process',
  python,
  args: [runner, files('test_process.py')],
  env: session_env,
  depends: session_depends,
  protocol: 'tap',
  suite: 'gimp',
  timeout: 900,
)
