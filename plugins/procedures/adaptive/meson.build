procedure_sources += files('dialog.c', 'findings.c', 'procedure.c')
