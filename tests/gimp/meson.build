# These run inside gimp-console; the others start their own.
foreach name : [
  'agreement',
  'blur',
  'cases',
  'drawables',
  'effects',
  'graph',
  'missing_pixels',
  'precisions',
  'refusals',
  'result',
  'selections',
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

foreach name : ['process', 'without_module']
  test(
    name,
    python,
    args: [runner, files(f'test_@name@.py')],
    env: name == 'process' ? session_env : exact_babl_env,
    depends: session_depends,
    protocol: 'tap',
    suite: 'gimp',
    timeout: 900,
  )
endforeach
