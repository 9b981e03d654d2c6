# For tests that may import the batch command's modules, or those of tools/lib.
scripts_env = folder_env
scripts_env.set(
  'PYTHONPATH',
  meson.project_source_root() / 'plugins' / 'batch',
  meson.project_source_root() / 'tools' / 'lib',
)

scripts_tests = {
  'test_batch_checks.py': {'env': scripts_env},
  'test_batch_command.py': {'env': scripts_env, 'depends': libtruegauss},
  'test_batch_platforms.py': {'env': scripts_env},
  'test_batch_files.py': {'env': scripts_env, 'depends': libtruegauss, 'timeout': 1800},
  'test_batch_images.py': {'env': scripts_env, 'depends': libtruegauss},
  'test_batch_runs.py': {'env': scripts_env, 'depends': libtruegauss},
  'test_folder.py': {'env': scripts_env, 'depends': folder_archive},
  'test_manual.py': {'env': scripts_env, 'depends': libtruegauss},
  'test_project.py': {'env': scripts_env, 'depends': libtruegauss},
  'test_script_fu.py': {},
  'test_shared_code.py': {},
  'adaptive/test_commands.py': {},
  'derivative/test_commands.py': {},
  'layers/test_commands.py': {},
  'poisson/test_commands.py': {},
  'sharpen/test_commands.py': {},
  'variable/test_commands.py': {},
}

foreach path, way : scripts_tests
  test(
    path.split('.')[0].replace('test_', '').underscorify().replace('_', '-'),
    python,
    args: [runner, files(path)],
    env: way.get('env', build_env),
    depends: [session_depends, way.get('depends', [])],
    priority: path.startswith('test_') ? 2 : 0,
    protocol: 'tap',
    suite: 'scripts',
    timeout: way.get('timeout', 900),
  )
endforeach
