procedure_sources += files('dialog.c', 'procedure.c')
if get_option('legacy')
  procedure_sources += files('legacy.c')
endif
