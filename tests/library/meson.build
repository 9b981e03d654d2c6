# A program for another machine cannot be run as simply; tools/release-check has those.
if not meson.is_cross_build()
  test(
    'installed',
    find_program('test_installed.sh'),
    args: [meson.project_build_root(), get_option('prefix') / get_option('libdir')],
    env: {'CC': ' '.join(cc.cmd_array())},
    depends: get_option('plugins') ? [libtruegauss, session_depends] : libtruegauss,
    protocol: 'tap',
    suite: 'library',
    timeout: 900,
  )
endif
