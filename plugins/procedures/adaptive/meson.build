procedure_sources += files('dialog.c', 'noise-label.c', 'procedure.c')
