gegl = [
  dependency('gegl-0.4', version: '>=0.4.56', include_type: 'system'),
  dependency('gio-2.0', version: '>=2.70', include_type: 'system'),
  dependency('gmodule-no-export-2.0', include_type: 'system'),
  dependency('intl'),
]
gimpui = dependency('gimpui-3.0', include_type: 'system')

plugins_include = include_directories('.')
plugin_args = ['-D_DEFAULT_SOURCE', '-DGETTEXT_PACKAGE="truegauss"', '-DG_LOG_DOMAIN="TrueGauss"']

# The folders that GIMP and GEGL search, under our prefix. meson's libdir can be another: lib64 on a
# Debian without dpkg-dev.
our_prefix = ['prefix', get_option('prefix')]
module_dir = gegl[0].get_variable('pluginsdir', pkgconfig_define: our_prefix)
gimp_lib_dir = dependency('gimp-3.0').get_variable('gimplibdir', pkgconfig_define: our_prefix)
# GIMP wants a plug-in in a folder of its own name, with its translations inside.
plug_in_dir = gimp_lib_dir / 'plug-ins' / 'truegauss'
locale_dir = plug_in_dir / 'locale'

subdir('operations')
subdir('ui')
subdir('procedures')
subdir('batch')
