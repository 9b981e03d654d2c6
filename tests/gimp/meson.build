# The parser is fuzzed under the sanitizers in every build that has them.
fuzz_flags = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all']
if get_option('b_sanitize') != 'none' or not cc.has_multi_link_arguments(fuzz_flags)
  fuzz_flags = []
endif
method_list_test = executable(
  'compare-method-list',
  'compare/test_method_list.c',
  method_list_sources,
  c_args: fuzz_flags,
  link_args: fuzz_flags,
  dependencies: operations_dependency,
  build_by_default: false,
)

destination_test = executable(
  'destination',
  'test_destination.c',
  destination_source,
  dependencies: operations_dependency,
  build_by_default: false,
)

process_choice_test = executable(
  'process-choice',
  'test_process_choice.c',
  process_choice_source,
  link_with: harness,
  dependencies: operations_dependency,
  build_by_default: false,
)

with_script_fu = {'runner': [gimp_runner, '--script-fu'], 'group': 'script-fu'}
# For a file that may not share its GIMP, as when it gives babl a tone curve that babl then keeps.
alone = {'group': ''}

# babl searches for the quickest way between each two formats. With several profiles in one process
# that takes minutes, unless it tries only short ways.
brief_babl_env = session_env
brief_babl_env.set('BABL_PATH_LENGTH', '1')

# A file runs inside gimp-console. With the plain `runner` it starts its own, and a `program` needs
# no GIMP.
gimp_tests = {
  'test_agreement.py': {},
  'test_channels.py': {},
  'test_destination.c': {'program': destination_test},
  'test_dither.py': alone,
  'test_ended.py': {},
  'test_interface.py': {},
  'test_missing_pixels.py': {},
  'test_out_of_memory.py': {'runner': runner},
  'test_painting.py': {},
  'test_poisson_adaptive.py': {},
  'test_precisions.py': {},
  'test_processes.py': {},
  'test_profiles.py': alone,
  'test_process_choice.c': {'program': process_choice_test},
  'test_random_edits.py': {'env': brief_babl_env},
  'test_result.py': {},
  'test_selections.py': {},
  'test_stored.py': {},
  'test_without_module.py': {'runner': runner, 'env': exact_babl_env},
  'adaptive/test_procedure.py': {'env': build_env, 'depends': estimate},
  'blur/test_cases.py': {},
  'blur/test_drawables.py': {},
  'blur/test_effects.py': {},
  'blur/test_large_selections.py': {},
  'blur/test_legacy.py': with_script_fu + {'if': get_option('legacy')},
  'blur/test_procedure.py': with_script_fu,
  'blur/test_process.py': {'runner': runner},
  'blur/test_refusals.py': with_script_fu,
  'compare/test_locale.py': {'runner': runner},
  'compare/test_method_list.c': {'program': method_list_test},
  'compare/test_report.py': {},
  'derivative/test_procedure.py': with_script_fu,
  'layers/test_procedure.py': with_script_fu,
  'layers/test_stack.py': {'env': exact_babl_env},
  'poisson/test_procedure.py': {},
  'sharpen/test_procedure.py': {},
  'variable/test_procedure.py': {},
}

foreach path, way : gimp_tests
  if not way.get('if', true)
    continue
  endif
  is_python = 'program' not in way
  gimp_runs += {
    'name': path.split('.')[0].replace('test_', '').underscorify().replace('_', '-'),
    'suite': 'gimp',
    'program': way.get('program', python),
    'options': is_python ? way.get('runner', gimp_runner) : [],
    'files': is_python ? files(path) : [],
    'env': is_python ? way.get('env', session_env) : {},
    'depends': is_python ? [session_depends, way.get('depends', [])] : [],
    'group': way == {} ? 'gimp' : way.get('group', ''),
  }
endforeach
