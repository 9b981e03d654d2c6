core_sources += files(
  'cutout.c',
  'fill.c',
  'holes.c',
  'overview.c',
  'pyramid.c',
  'scan.c',
  'tower.c',
  'trust.c',
)
