foreach name : ['accuracy', 'bands', 'picture', 'properties']
  test(
    f'derivative_@name@',
    executable(
      f'test_derivative_@name@',
      [f'test_derivative_@name@.c', 'derivatives.c'],
      c_args: '-D_DEFAULT_SOURCE',
      link_with: harness,
      dependencies: [core_dependency, name == 'picture' ? failing_dependency : []],
      build_by_default: false,
    ),
    protocol: 'tap',
    suite: name == 'picture' ? ['core', 'threads'] : 'core',
    timeout: 900,
  )
endforeach

if get_option('plugins')
  commands_env = session_env
  commands_env.set('TRUEGAUSS_BUILD', meson.project_build_root())
  commands_env.set('PYTHONPATH', meson.project_source_root() / 'tests' / 'scripts')

  foreach name, way : {
    'commands': {'suite': 'scripts', 'runner': runner, 'env': commands_env},
    'derivatives': {'suite': 'gimp', 'runner': [runner, '--in-gimp']},
    'dialogs': {'suite': 'gui', 'runner': gui_runner},
    'layers': {'suite': 'gimp', 'runner': [runner, '--in-gimp']},
    'stack': {'suite': 'gimp', 'runner': [runner, '--in-gimp'], 'env': exact_babl_env},
  }
    test(
      f'derivative_@name@',
      python,
      args: [way['runner'], files(f'test_@name@.py')],
      env: way.get('env', session_env),
      depends: session_depends,
      protocol: 'tap',
      suite: way['suite'],
      timeout: 900,
    )
  endforeach
endif
