core_include = include_directories('include')
core_private = include_directories('.', 'include')
core_dependencies = [
  dependency('fftw3'),
  dependency('fftw3f'),
  dependency('threads'),
  libm,
]
# The planner's lock is in FFTW's libraries for threads, which have no pkg-config files. Where FFTW
# was built with combined threads, as for Windows, it is in the main ones.
fftw_dir = core_dependencies[0].get_variable('libdir')
fftw_names = ['fftw3', 'fftw3f']
if not cc.has_function('fftw_make_planner_thread_safe', dependencies: core_dependencies)
  fftw_names = ['fftw3_threads', 'fftw3f_threads'] + fftw_names
  core_dependencies = [
    cc.find_library('fftw3_threads', dirs: fftw_dir),
    cc.find_library('fftw3f_threads', dirs: fftw_dir),
    core_dependencies,
  ]
endif
# Strict C11 would hide POSIX and forbid fused multiply-adds.
core_args = ['-D_DEFAULT_SOURCE', '-ffp-contract=fast', '-DTG_BUILDING']
if host_machine.system() == 'windows' and cc.get_id() == 'gcc'
  # There GCC spills AVX registers to a stack that it does not align for them (its bug 54412).
  core_args += '-Wa,-muse-unaligned-vector-move'
endif

core_sources = []
# Compiled once for each instruction set and sample type.
core_templates = []
# Compiled once for each instruction set, for floats alone.
core_float_templates = []

# A folder includes only those before it. First comes what filters are built of, then the filters.
subdir('base')
subdir('simd')
subdir('engines')
subdir('driver')
subdir('codec')
subdir('missing')
subdir('picture')
subdir('blur')
subdir('derivative')
subdir('poisson')
subdir('adaptive')
subdir('sharpen')
subdir('variable')
subdir('layers')
subdir('compare')

instruction_sets = {'baseline': ['-DTG_VECTOR_BYTES=16']}
if host_machine.cpu_family() == 'x86_64' and get_option('avx')
  core_args += '-DTG_HAS_AVX_VARIANTS'
  instruction_sets += {
    'avx2': ['-DTG_VECTOR_BYTES=32', '-mavx2', '-mfma'],
    'avx512': ['-DTG_VECTOR_BYTES=64', '-mfma', '-mavx512f', '-mavx512vl', '-mavx512dq', '-mavx512bw'],
  }
endif

core_variants = []
foreach name, flags : instruction_sets
  foreach type, bytes : {'float': 4, 'double': 8}
    core_variants += static_library(
      f'@name@_@type@',
      core_templates + (type == 'float' ? core_float_templates : []),
      c_args: core_args + flags + [
        f'-DTG_VARIANT=@name@_@type@',
        f'-DTG_REAL_BYTES=@bytes@',
        # Lets comparisons vectorize. Results stay the same; only exception flags may differ.
        '-fno-trapping-math',
        # The same for square roots, and errno.
        '-fno-math-errno',
      ],
      include_directories: core_private,
      gnu_symbol_visibility: 'hidden',
      pic: true,
    )
  endforeach
endforeach

core_library = static_library(
  'truegauss',
  core_sources,
  c_args: core_args,
  include_directories: core_private,
  dependencies: core_dependencies,
  link_whole: core_variants,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

core_dependency = declare_dependency(
  link_with: core_library,
  include_directories: core_include,
  dependencies: core_dependencies,
)

# For other programs. The suite links the core statically, so that it needs no search path.
libtruegauss = shared_library(
  'truegauss',
  link_whole: core_library,
  dependencies: core_dependencies,
  version: meson.project_version(),
  install: true,
)
install_subdir(
  'include',
  strip_directory: true,
  install_dir: get_option('includedir'),
  install_tag: 'devel',
)
import('pkgconfig').generate(
  name: 'libtruegauss',
  filebase: 'truegauss',
  description: 'Gaussian blur, its derivatives and the Poisson scale-space',
  # By name: given the target, meson would make every user of it install FFTW's headers.
  libraries: ['-L${libdir}', '-ltruegauss'],
)
