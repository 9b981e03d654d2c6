operation_sources += files('blur.c')
