core_sources += files('extend.c', 'image.c', 'kernel.c', 'subject.c')
