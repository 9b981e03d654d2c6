# An extension of Flathub's GIMP. It has never been built: see docs/installing.md.
id: org.gimp.GIMP.Plugin.TrueGauss
branch: '3'
runtime: org.gimp.GIMP
runtime-version: stable
# It must be the one that `flatpak info --show-sdk org.gimp.GIMP` names.
sdk: org.gnome.Sdk//48
build-extension: true
separate-locales: false
build-options:
  prefix: /app/extensions/TrueGauss
  libdir: /app/extensions/TrueGauss/lib
  prepend-pkg-config-path: /app/extensions/TrueGauss/lib/pkgconfig
  ldflags: -L/app/extensions/TrueGauss/lib
# GIMP takes only plug-ins/ from an extension, so the GEGL module would not be found.
cleanup: [/bin, /include, /lib, /share/info, /share/man, /share/truegauss]

modules:
  - name: fftw-double
    config-opts: [--disable-shared, --disable-fortran, --enable-threads, --with-pic]
    build-options: &simd
      arch:
        x86_64:
          config-opts: [--enable-sse2, --enable-avx, --enable-avx2]
        aarch64:
          config-opts: [--enable-neon]
    sources: &fftw
      - type: archive
        url: https://www.fftw.org/fftw-3.3.10.tar.gz
        sha256: 56c932549852cddcfafdab3820b0200c7742675be92179e59e6215b340e26467

  - name: fftw-float
    config-opts: [--disable-shared, --disable-fortran, --enable-threads, --with-pic, --enable-float]
    build-options: *simd
    sources: *fftw

  - name: truegauss
    buildsystem: meson
    config-opts: [--buildtype=release]
    post-install:
      - mv ${FLATPAK_DEST}/lib/gimp/3.0/plug-ins ${FLATPAK_DEST}/plug-ins
    sources:
      - type: git
        path: ..
        branch: main
