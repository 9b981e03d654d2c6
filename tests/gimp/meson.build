# These run inside gimp-console.
foreach name : [
  'blur',
]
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
