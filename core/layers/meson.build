core_sources += files('bands.c')
