# Each file runs inside GIMP on a virtual screen, with these options of the runner.
gui_tests = {
  'test_cancel.py': [],
  'test_dither.py': [],
  'test_editor.py': [],
  'test_folder.py': ['--folder', '--whole-gimp'],
  'test_retouching.py': [],
  'test_suite.py': ['--theme', 'light'],
  'adaptive/test_dialog.py': [],
  'blur/test_dialog.py': [],
  'blur/test_effect.py': [],
  'blur/test_limits.py': ['--memory-limit', '4', '--no-module'],
  'blur/test_preview.py': [],
  'blur/test_settings.py': ['--decimal-comma', '--theme', 'light'],
  'compare/test_dialog.py': [],
  'derivative/test_dialog.py': [],
  'layers/test_dialog.py': [],
  'poisson/test_dialog.py': [],
  'sharpen/test_dialog.py': [],
  'variable/test_dialog.py': [],
}

foreach path, options : gui_tests
  gimp_runs += {
    'name': path.split('.')[0].replace('test_', '').underscorify().replace('_', '-'),
    'suite': 'gui',
    'options': [gui_runner, options],
    'files': files(path),
    'env': folder_env,
    'depends': [session_depends, '--folder' in options ? folder_archive : []],
    'group': options == [] ? 'gui' : '',
  }
endforeach
