core_sources += files(
  'confidence.c',
  'fill.c',
  'fine-levels.c',
  'holes.c',
  'overview.c',
  'pyramid.c',
  'scan.c',
  'subimage.c',
)
