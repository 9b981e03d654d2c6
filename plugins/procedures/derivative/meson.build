procedure_sources += files('auto-gain.c', 'derivative.c', 'measurement.c')
