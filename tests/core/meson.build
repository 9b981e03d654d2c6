harness = static_library(
  'harness',
  files('harness.c', 'pictures.c', 'reference.c'),
  # The plain convolutions would take most of a sanitized run.
  c_args: ['-D_DEFAULT_SOURCE', '-O3', '-fno-sanitize=address,undefined'],
  dependencies: core_dependency,
  build_by_default: false,
)

failing_dependency = declare_dependency(
  sources: files('failing.c'),
  link_args: '-Wl,--wrap=posix_memalign',
)

foreach name : [
  'auto',
  'convolution',
  'getreuer',
  'large',
  'lindeberg',
  'memory',
  'missing',
  'picture',
  'precision',
  'properties',
  'rey_otero',
  'running',
  'van_vliet',
]
  test(
    name,
    executable(
      f'test_@name@',
      f'test_@name@.c',
      link_with: harness,
      dependencies: [core_dependency, name in ['memory', 'missing'] ? failing_dependency : []],
      build_by_default: false,
    ),
    protocol: 'tap',
    suite: name in ['running', 'picture', 'missing'] ? ['core', 'threads'] : 'core',
    timeout: 900,
  )
endforeach
