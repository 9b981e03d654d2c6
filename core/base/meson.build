core_sources += files(
  'arena.c',
  'arguments.c',
  'context.c',
  'error.c',
  'memory.c',
  'rects.c',
  'transpose.c',
)
