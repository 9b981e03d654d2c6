project(
  'truegauss',
  'c',
  version: '0.2.1',
  license: 'GPL-3.0-or-later',
  meson_version: '>=1.1',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=release'],
)

cc = meson.get_compiler('c')
libm = cc.find_library('m', required: false)
add_project_arguments(
  cc.get_supported_arguments('-Wshadow', '-Wmissing-prototypes', '-Wvla', '-Wformat=2'),
  language: 'c',
)

subdir('core')
if get_option('plugins')
  subdir('plugins')
  subdir('po')
  subdir('packaging')
  subdir('automation')
  subdir('tools/pictures')
endif
subdir('examples')
subdir('tools/noise_model')
subdir('tests')
if get_option('bench')
  subdir('bench')
endif
