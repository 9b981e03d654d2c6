procedure_sources += files('dialog.c', 'estimate-row.c', 'procedure.c')
