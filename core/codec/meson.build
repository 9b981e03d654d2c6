core_sources += files('blue-noise.c', 'codec.c', 'compact.c', 'tables.c')
core_float_templates += files('codec_tmpl.c', 'compact_tmpl.c')
