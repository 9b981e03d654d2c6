noise_probe = shared_module(
  'noise-probe',
  'probe.c',
  include_directories: core_private,
  dependencies: core_dependency,
  build_by_default: false,
)

run_target(
  'noise-model',
  command: [find_program('python3'), '-B', '-m', 'noise_model.fit', files('../../core/adaptive/weights.c')],
  env: {
    'PYTHONPATH': [meson.project_source_root() / 'tools', meson.project_source_root() / 'tests'],
    'TRUEGAUSS_NOISE_PROBE': noise_probe.full_path(),
  },
  depends: noise_probe,
)
