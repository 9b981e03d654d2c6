core_sources += files(
  'adaptive.c',
  'bank.c',
  'blend.c',
  'gaps.c',
  'index.c',
  'noise.c',
  'select.c',
  'squares.c',
  'stack.c',
)
