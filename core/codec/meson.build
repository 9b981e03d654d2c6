core_sources += files('blue-noise.c', 'codec.c', 'tables.c')
core_templates += files('codec_tmpl.c')
