core_sources += files(
  'boxes.c',
  'fft.c',
  'multirate.c',
  'patches.c',
  'poles.c',
  'route.c',
  'spectrum.c',
  'taps.c',
  'tile.c',
)
core_templates += files(
  'boxes_tmpl.c',
  'euler_tmpl.c',
  'multirate_tmpl.c',
  'poles_tmpl.c',
  'spectrum_tmpl.c',
  'taps_tmpl.c',
)
