operation_sources += files('poisson.c')
