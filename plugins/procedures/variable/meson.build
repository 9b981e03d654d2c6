procedure_sources += files('dialog.c', 'guides.c', 'handles.c', 'map-row.c', 'procedure.c')
