# What `tools/test --quick` runs besides `core` and `operations`: short files of other suites that
# take each procedure, a stored effect, a dialog and the batch command through the real GIMP.
quick_tests = {
  'procedures': {
    'options': gimp_runner,
    'files': files(
      '../gimp/test_channels.py',
      '../gimp/test_interface.py',
      '../gimp/test_stored.py',
      '../gimp/blur/test_drawables.py',
      '../gimp/blur/test_effects.py',
      '../gimp/poisson/test_procedure.py',
      '../gimp/sharpen/test_procedure.py',
    ),
  },
  'dialogs': {
    'options': gui_runner,
    'files': files('../gui/blur/test_effect.py', '../gui/sharpen/test_dialog.py'),
  },
  'commands': {
    'options': runner,
    'files': files('../scripts/test_script_fu.py', '../scripts/layers/test_commands.py'),
  },
}

foreach name, run : quick_tests
  gimp_runs += run + {
    'name': name,
    'suite': 'quick',
    'env': build_env,
    'depends': session_depends,
    'priority': 1,
  }
endforeach
