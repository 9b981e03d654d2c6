method_list_sources = files('candidate.c', 'method-list.c')

procedure_sources += method_list_sources + files(
  'apply-side.c',
  'controls.c',
  'dialog.c',
  'export.c',
  'gimp-blur.c',
  'impulses.c',
  'kernel-plots.c',
  'kernel-view.c',
  'overlays.c',
  'picture-view.c',
  'procedure.c',
  'recipes.c',
  'report.c',
  'runner.c',
  'score.c',
  'scoreboard.c',
  'settings.c',
  'sheet.c',
  'table-view.c',
  'trade-offs.c',
)
