operation_sources += files('adaptive.c', 'poisson.c')
