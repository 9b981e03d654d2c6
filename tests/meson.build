subdir('core')

if get_option('plugins')
  python = find_program('python3')
  runner = files('support/run.py')
  # What support/session.py needs to know of this build.
  session_env = environment({
    'PYTHONDONTWRITEBYTECODE': '1',
    'TRUEGAUSS_PLUG_IN': plug_in.full_path(),
    'TRUEGAUSS_MODULE': gegl_module.full_path(),
  })
  # GIMP is many times slower with the malloc checks that meson turns on.
  session_env.set('MALLOC_PERTURB_', '0')
  # Each process times babl's conversions and takes the quickest, and they round ties differently.
  # A test that compares two processes bit for bit has both take the exact ones.
  exact_babl_env = session_env
  exact_babl_env.set('BABL_TOLERANCE', '0')
  session_depends = [plug_in, gegl_module]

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
