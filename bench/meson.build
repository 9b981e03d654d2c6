add_languages('cpp', native: false)

# Debian's pkg-config file comes only with the whole of OpenCV.
opencv = declare_dependency(
  dependencies: [cc.find_library('opencv_core'), cc.find_library('opencv_imgproc')],
  compile_args: '-isystem/usr/include/opencv4',
)

shared_module(
  'native',
  'native.c',
  'opencv.cpp',
  name_prefix: '',
  dependencies: [core_dependency, opencv],
)
