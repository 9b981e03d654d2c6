operation_sources += files('variable.c')
