install_data(
  'org.gimp.GIMP.Plugin.TrueGauss.metainfo.xml',
  install_dir: get_option('datadir') / 'metainfo',
)
install_man('truegauss-batch.1')

# The plug-in once more, with FFTW inside. Without FFTW's static libraries there is no such target.
static_fftw = []
foreach name : ['fftw3_threads', 'fftw3f_threads', 'fftw3', 'fftw3f']
  static_fftw += cc.find_library(name, static: true, required: false, disabler: true)
endforeach

folder_plug_in = executable(
  'truegauss-static',
  objects: [
    plug_in.extract_all_objects(recursive: false),
    operations_library.extract_all_objects(recursive: false),
    core_library.extract_all_objects(recursive: true),
  ],
  # Another FFTW in the process must not be bound to parts of ours.
  link_args: cc.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  dependencies: [static_fftw, gegl, gimpui, dependency('threads'), libm],
  build_by_default: false,
)

folder_archive = custom_target(
  'folder',
  output: 'truegauss-@0@-@1@-@2@.tar.gz'.format(
    meson.project_version(),
    host_machine.system(),
    host_machine.cpu_family(),
  ),
  command: [find_program('make-folder.sh'), folder_plug_in, '@OUTPUT@'],
  # The script also reads po/ and two texts, which meson does not watch for it.
  build_always_stale: true,
  build_by_default: false,
)
