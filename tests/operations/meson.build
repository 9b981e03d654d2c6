operations_tests = [
  'test_preview.c',
  'test_cache.c',
  'test_changes.c',
  'test_chunks.c',
  'test_curves.c',
  'test_gimp_graph.c',
  'test_memory.c',
  'test_missing_pixels.c',
  'blur/test_graph.c',
]

# The tests load these of GEGL's modules, and no others.
gegl_modules = []
foreach name : ['gegl-core', 'gegl-common', 'gegl-generated', 'transformops']
  gegl_modules += custom_target(
    input: gegl[0].get_variable('pluginsdir') / f'@name@.@module_suffix@',
    output: '@PLAINNAME@',
    command: ['cp', '@INPUT@', '@OUTPUT@'],
  )
endforeach

graphs_sources = files('graphs.c', 'spy.c')
wrapped = []
if get_option('b_sanitize') == 'thread'
  graphs_sources += files('thread-sanitizer.c')
  foreach line : import('fs').read('thread-sanitizer.c').split('\n')
    if line.startswith('WRAPPER(')
      wrapped += '-Wl,--wrap=' + line.split(',')[1].strip()
    endif
  endforeach
endif
graphs = declare_dependency(
  link_whole: static_library(
    'graphs',
    graphs_sources,
    c_args: '-DTG_GEGL_MODULES="@0@"'.format(meson.current_build_dir()),
    dependencies: operations_dependency,
    build_by_default: false,
  ),
  link_with: harness,
  link_args: wrapped,
  # A node with no settings has an empty format.
  compile_args: '-Wno-format-zero-length',
  dependencies: operations_dependency,
)

# The preview's recipe is in plugins/ui, which the sanitizers' builds leave out.
more_sources = {'preview': []}
foreach name : ['enlarge', 'filter-recipe', 'pixels', 'recipe', 'replace']
  more_sources += {'preview': more_sources['preview'] + files(f'../../plugins/ui/@name@.c')}
endforeach

programs = []
foreach path : operations_tests
  name = path.split('.')[0].replace('test_', '').underscorify().replace('_', '-')
  programs += executable(
    name,
    [path, more_sources.get(name, [])],
    dependencies: graphs,
    build_by_default: false,
  )
  test(name, programs[-1], depends: gegl_modules, protocol: 'tap', suite: 'operations', timeout: 900)
endforeach
alias_target('operations-tests', programs, gegl_modules)
