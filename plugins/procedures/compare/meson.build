plot_sources = files(
  '../../plots/diverging.c',
  '../../plots/ink.c',
  '../../plots/level-lines.c',
  '../../plots/plot.c',
)

method_list_sources = files('candidate.c', 'method-list.c')

procedure_sources += plot_sources + method_list_sources + files(
  'apply-side.c',
  'background.c',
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
  'settings.c',
  'sheet.c',
  'survey.c',
  'table-view.c',
  'trade-offs.c',
)
