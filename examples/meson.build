executable('impulse', 'impulse.c', link_with: libtruegauss, include_directories: core_include, dependencies: libm)
