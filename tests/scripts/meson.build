scripts_env = session_env
scripts_env.set('TRUEGAUSS_BUILD', meson.project_build_root())
scripts_env.set(
  'PYTHONPATH',
  meson.project_source_root() / 'plugins' / 'batch',
  meson.project_source_root() / 'tools' / 'lib',
)

foreach name : ['batch_command', 'batch_images', 'batch_runs', 'manual', 'project']
  test(
    name,
    python,
    args: [runner, files(f'test_@name@.py')],
    env: scripts_env,
    depends: [session_depends, libtruegauss],
    protocol: 'tap',
    suite: 'scripts',
    timeout: 900,
  )
endforeach

test(
  'folder',
  python,
  args: [runner, files('test_folder.py')],
  env: scripts_env,
  depends: [session_depends, folder_archive],
  protocol: 'tap',
  suite: 'scripts',
  timeout: 900,
)
