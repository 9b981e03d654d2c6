procedure_sources += files(
  'dialog.c',
  'group.c',
  'layers.c',
  'levels.c',
  'original.c',
  'recipe.c',
  'settings.c',
)
