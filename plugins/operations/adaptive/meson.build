operation_sources += files('adaptive.c')
