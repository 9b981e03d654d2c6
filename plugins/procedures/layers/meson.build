procedure_sources += files(
  'dialog.c',
  'group.c',
  'levels.c',
  'original.c',
  'procedure.c',
  'recipe.c',
  'settings.c',
)
