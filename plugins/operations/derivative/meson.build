operation_sources += files('derivative.c')
