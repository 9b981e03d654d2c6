# GIMP's start and Python's imports take as long as many a file's cases. So a run of everything, with
# `--setup warm`, takes this suite in place of `gimp` and `gui`. It has the same files, but those of
# one group follow each other in a GIMP that stays warm.
add_test_setup('cold', exclude_suites: ['warm', 'quick'], is_default: true)
add_test_setup('warm', exclude_suites: ['gimp', 'gui', 'quick'])

# The number of GIMPs to which each group's files are dealt.
gimp_counts = {'gui': 4, 'gimp': 3, 'script-fu': 1}

dealt = {}
warm_runs = {}
foreach run : gimp_runs
  group = run['group']
  name = run['suite'] + '-' + run['name']
  if group != ''
    turn = dealt.get(group, 0)
    dealt += {group: turn + 1}
    name = '@0@-@1@'.format(group, turn % gimp_counts[group] + 1)
  endif
  earlier = name in warm_runs ? warm_runs[name]['files'] : []
  warm_runs += {name: run + {'name': name, 'suite': 'warm', 'files': [earlier, run['files']]}}
endforeach

foreach name, run : warm_runs
  # The longest start first, so that no core is left without work at the end.
  gimp_runs += run + {'priority': {'gui': 4, '': 1}.get(run['group'], 3)}
endforeach
