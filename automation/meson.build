python = find_program('python3')

# The arguments for `python` that run files of unittest cases: in that process, in gimp-console,
# or in GIMP on a virtual screen.
runner = files('run.py')
gimp_runner = [runner, '--in-gimp']
gui_runner = [runner, '--on-desktop', '--pictures', meson.project_build_root() / 'screenshots']

# What session.py needs to know of this build.
session_env = environment({
  # NumPy would start a thread for each core, and have little work for them.
  'OPENBLAS_NUM_THREADS': '1',
  'PYTHONDONTWRITEBYTECODE': '1',
  'TRUEGAUSS_PLUG_IN': plug_in.full_path(),
  'TRUEGAUSS_MODULE': gegl_module.full_path(),
})
# GIMP is many times slower with the malloc checks that meson turns on.
session_env.set('MALLOC_PERTURB_', '0')
if get_option('b_sanitize').contains('address')
  # GIMP is not instrumented, so the runtime has to be there before it loads our module. GIMP and
  # Python leave much for their exit to free.
  runtime = run_command(cc.cmd_array(), '-print-file-name=libasan.so', check: true).stdout().strip()
  session_env.set('TRUEGAUSS_PRELOAD', runtime)
  session_env.set('ASAN_OPTIONS', 'detect_leaks=0:print_legend=0')
endif
session_depends = [plug_in, gegl_module]

# For code that uses other files of the build too.
build_env = session_env
build_env.set('TRUEGAUSS_BUILD', meson.project_build_root())

folder_env = build_env
if not is_disabler(folder_archive)
  folder_env.set('TRUEGAUSS_FOLDER', folder_archive.full_path())
endif

# Each process times babl's conversions and takes the quickest, and they round ties differently.
# A test that compares two processes bit for bit has both take the exact ones.
exact_babl_env = session_env
exact_babl_env.set('BABL_TOLERANCE', '0')
