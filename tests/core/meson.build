# The plain convolutions and comparisons would take most of a sanitized run. The harness has the
# callbacks of streams, which run on the core's threads, so ThreadSanitizer watches it.
harness_args = ['-D_DEFAULT_SOURCE', '-O3', '-fno-sanitize=address,undefined']
reference = static_library(
  'reference',
  'reference.c',
  c_args: [harness_args, '-fno-sanitize=thread'],
  dependencies: core_dependency,
  build_by_default: false,
)
harness = static_library(
  'harness',
  files('harness.c', 'pictures.c'),
  c_args: harness_args,
  link_whole: reference,
  dependencies: core_dependency,
  build_by_default: false,
)

# What a test may use besides the harness.
allocator = host_machine.system() == 'windows' ? '__imp__aligned_malloc' : 'posix_memalign'
failing = declare_dependency(sources: files('failing.c'), link_args: f'-Wl,--wrap=@allocator@')
derivatives = declare_dependency(
  sources: files('derivative/derivatives.c'),
  # For Bessel's functions, in glibc and in mingw-w64.
  compile_args: ['-D_DEFAULT_SOURCE', '-U__STRICT_ANSI__'],
)
poisson_adaptive = declare_dependency(sources: files('poisson_adaptive.c'))

core_tests = {
  'test_codec.c': {},
  'test_missing.c': {'uses': failing},
  'test_poisson_adaptive.c': {'uses': [poisson_adaptive, failing]},
  'test_runs.c': {'uses': declare_dependency(link_args: '-Wl,--wrap=tg_alloc,--wrap=tg_free')},
  'adaptive/test_smoothing.c': {'uses': poisson_adaptive},
  'blur/test_auto.c': {},
  'blur/test_cache.c': {},
  'blur/test_convolution.c': {},
  'blur/test_getreuer.c': {},
  'blur/test_large.c': {},
  'blur/test_lindeberg.c': {},
  'blur/test_memory.c': {'uses': failing},
  'blur/test_picture.c': {},
  'blur/test_precision.c': {},
  'blur/test_properties.c': {},
  'blur/test_rey_otero.c': {},
  'blur/test_running.c': {},
  'blur/test_van_vliet.c': {},
  'compare/test_measure.c': {},
  'derivative/test_accuracy.c': {'uses': derivatives},
  'derivative/test_picture.c': {'uses': [derivatives, failing]},
  'derivative/test_properties.c': {'uses': derivatives},
  'layers/test_bands.c': {},
  'poisson/test_formulas.c': {'uses': poisson_adaptive},
  'sharpen/test_methods.c': {'uses': [poisson_adaptive, failing]},
  'variable/test_blur.c': {'uses': failing},
}

programs = []
foreach path, way : core_tests
  name = path.split('.')[0].replace('test_', '').underscorify().replace('_', '-')
  program = executable(
    name,
    path,
    link_with: harness,
    dependencies: [core_dependency, way.get('uses', [])],
    build_by_default: false,
  )
  test(name, program, protocol: 'tap', suite: 'core', timeout: 900)
  programs += program
endforeach
alias_target('core-tests', programs)

# For support/photographs.py.
estimate = executable(
  'estimate',
  'adaptive/estimate.c',
  link_with: harness,
  dependencies: [core_dependency, poisson_adaptive],
  build_by_default: false,
)
