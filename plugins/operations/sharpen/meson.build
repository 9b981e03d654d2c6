operation_sources += files('sharpen.c')
