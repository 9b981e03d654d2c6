core_sources += files('design.c', 'poisson.c')
core_templates += files('monogenic_tmpl.c')
