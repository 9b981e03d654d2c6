test(
  'measure',
  executable(
    'test_measure',
    'test_measure.c',
    include_directories: '../core',
    link_with: harness,
    dependencies: core_dependency,
    build_by_default: false,
  ),
  protocol: 'tap',
  suite: 'core',
  timeout: 900,
)

if not get_option('plugins')
  subdir_done()
endif

# The parser is fuzzed under the sanitizers in every build that has them.
fuzz_flags = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all']
if get_option('b_sanitize') != 'none' or not cc.has_multi_link_arguments(fuzz_flags)
  fuzz_flags = []
endif
test(
  'method-list',
  executable(
    'test_method_list',
    'test_method_list.c',
    method_list_sources,
    c_args: fuzz_flags,
    link_args: fuzz_flags,
    dependencies: operations_dependency,
    build_by_default: false,
  ),
  protocol: 'tap',
  suite: 'gimp',
  timeout: 900,
)

foreach name, arguments : {
  'report': [runner, '--in-gimp'],
  'locale': [runner],
  'dialog': gui_runner,
}
  test(
    f'compare-@name@',
    python,
    args: [arguments, files(f'test_@name@.py')],
    env: session_env,
    depends: session_depends,
    protocol: 'tap',
    suite: name == 'dialog' ? 'gui' : 'gimp',
    timeout: 900,
  )
endforeach
