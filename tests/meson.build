subdir('core')

if get_option('plugins')
  subdir('gimp')
  subdir('gui')
  subdir('languages')
  subdir('scripts')
endif

# Each has tests of the core, and with the plug-ins, tests in GIMP.
subdir('compare')
subdir('derivative')
subdir('poisson')
subdir('library')
