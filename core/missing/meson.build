core_sources += files(
  'excerpt.c',
  'fill.c',
  'holes.c',
  'overview.c',
  'pyramid.c',
  'scan.c',
  'tower.c',
  'trust.c',
)
