# Each folder is a suite. docs/building.md has the rule for a test's place and name.
subdir('core')
if get_option('plugins')
  subdir('operations')
  subdir('gimp')
  subdir('gui')
  subdir('languages')
  subdir('scripts')
endif
subdir('library')
