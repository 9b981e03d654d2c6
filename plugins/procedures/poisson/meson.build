procedure_sources += files('adaptive.c', 'findings.c', 'poisson.c')
